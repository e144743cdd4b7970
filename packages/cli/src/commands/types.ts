import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { showProblems } from '../check/show';
import { EXIT, Failure } from '../failure';
import { decode } from '../file/encoding';
import { appFlags, readBytes } from '../file/flagFile';
import { loadFlags, withSourceOptions, type SourceOptions } from '../file/source';
import { writeAtomically } from '../file/write';
import { count, printJson } from '../text';
import { declaration, HEADER } from '../types/declaration';
import { defineCommand } from './define';

/** Not `flags.d.ts`, which TypeScript would pass over beside an app's own `flags.ts`. */
const DEFAULT_NAME = 'flags.gen.d.ts';

interface Options extends SourceOptions {
  out?: string;
  check?: boolean;
  json?: boolean;
}

async function types(source: string, { check, json, ...options }: Options) {
  const out = options.out ?? join(existsSync('src') ? 'src' : '.', DEFAULT_NAME);
  if (out === '-' && (check || json)) throw new Failure('With --check or --json, --out must name a file.');
  const file = await loadFlags(source, options);
  const problems = showProblems(file);
  if (file.foreign?.partial) {
    console.error(`${file.name} is ${file.foreign.name}, which may leave out flags, and so does the declaration.`);
  }
  const wanted = declaration(file);
  if (out === '-') return void process.stdout.write(wanted);

  // Git may have changed the line endings.
  const present = existsSync(out) ? decode(readBytes(out)).text.replaceAll('\r\n', '\n') : undefined;
  const current = present === wanted;
  if (!current && !check) {
    if (present && !present.includes(HEADER)) {
      throw new Failure(
        `${out} was not written by this command, and is left as it is. Delete it, or pass another --out.`,
      );
    }
    writeAtomically(out, wanted);
  }

  const ok = current || !check;
  if (!ok) process.exitCode = EXIT.findings;
  if (json) printJson({ ok, file: out, written: !current && !check, ...problems });
  else if (current) console.log(`${out} is up to date.`);
  else if (ok) console.log(`Wrote ${out} with ${count(appFlags(file).length, 'flag')}.`);
  else
    console.error(`${out} is ${present === undefined ? 'missing' : 'out of date'}. Run this command without --check.`);
}

export const typesCommand = () =>
  withSourceOptions(
    defineCommand('types', {
      summary: 'write the declaration that types every key and value',
      examples: ['flags.yaml', 'https://flags.example.com/api/features/sdk-123 --out app/flags.gen.d.ts --check'],
      exits: ['the declaration is written or up to date', 'the flags are unreadable, or --check found it out of date'],
    }),
  )
    .argument(
      '<source>',
      "a file or an address with flags: ours, GrowthBook's, flagd's, a manifest, or an OFREP or Unleash reply",
    )
    .option(
      '-o, --out <file>',
      `where to write; - for standard output (default: ${DEFAULT_NAME}, in src if there is one)`,
    )
    .option('--check', 'write nothing, and fail if the declaration is out of date')
    .option('--json', 'print the report as JSON')
    .action(types);
