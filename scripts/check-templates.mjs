// Compiles the Angular templates in type-tests ahead of time, against the built package. The line after an
// `<!-- error: text -->` comment must fail with that text, and all else must compile.
import { readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { performCompilation, readConfiguration } from '@angular/compiler-cli';
import ts from 'typescript';
import { root } from './run.mjs';

const { options } = readConfiguration(join(root, 'type-tests/tsconfig.json'), { strictTemplates: true });

function check(name) {
  const [component, template] = ['ts', 'html'].map((ending) => join(root, `type-tests/angular/${name}.${ending}`));
  const place = (file, line) => `${relative(root, resolve(file))}:${line + 1}`;
  const expected = readFileSync(template, 'utf8')
    .split('\n')
    .map((line, index) => ({ at: place(template, index + 1), text: /<!-- error: (.*) -->/.exec(line)?.[1] }))
    .filter(({ text }) => text);

  // Each is a program of its own, since `Register` would type the other. Every kind of error is gathered at once.
  const { diagnostics } = performCompilation({
    rootNames: [component],
    options,
    gatherDiagnostics: (program) => [...program.getTsSemanticDiagnostics(), ...program.getNgSemanticDiagnostics()],
  });
  const found = diagnostics.map(({ file, start, messageText }) => ({
    at: file ? place(file.fileName, file.getLineAndCharacterOfPosition(start).line) : name,
    text: ts.flattenDiagnosticMessageText(messageText, ' '),
  }));

  const matches = (error, mark) => error.at === mark.at && error.text.includes(mark.text);
  const unexpected = found.filter((error) => !expected.some((mark) => matches(error, mark)));
  const missing = expected.filter((mark) => !found.some((error) => matches(error, mark)));
  for (const { at, text } of unexpected) console.error(`${at}: ${text}`);
  for (const { at, text } of missing) console.error(`${at}: should fail with: ${text}`);
  console.log(`${name}: ${expected.length} errors expected, ${unexpected.length + missing.length} problems.`);
  if (unexpected.length || missing.length) process.exitCode = 1;
}

check('plain');
check('registered');
