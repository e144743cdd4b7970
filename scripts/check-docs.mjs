// Checks the manual: its TypeScript samples against the built package, and the links among its pages. A sample whose
// first line is a comment with a path, such as `// src/flags.ts`, is a file that the page's other samples may import.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, posix, relative } from 'node:path';
import Slugger from 'github-slugger';
import { marked } from 'marked';
import ts from 'typescript';
import { root } from './run.mjs';

function readPage(file) {
  const text = readFileSync(file, 'utf8');
  const page = { file, anchors: new Set(), links: [], samples: [] };
  const slugger = new Slugger();
  let offset = 0;
  marked.walkTokens(marked.lexer(text), (token) => {
    if (token.type === 'heading') page.anchors.add(slugger.slug(token.text));
    if (token.type === 'link' || token.type === 'image') page.links.push(token.href);
    if (token.type === 'code' && ['ts', 'tsx'].includes(token.lang)) {
      offset = text.indexOf('```' + token.lang, offset) + 1;
      const line = text.slice(0, offset).split('\n').length;
      const path = /^\/\/ (\S+)\.tsx?\n/.exec(token.text)?.[1];
      page.samples.push({ code: token.text, lang: token.lang, line, path });
    }
  });
  return page;
}

function brokenLinks(pages) {
  return pages.flatMap(({ file, links }) =>
    links
      .filter((link) => {
        if (/^[a-z]+:/.test(link)) return false;
        const [path, anchor] = link.split('#');
        const target = path ? join(dirname(file), decodeURI(path)) : file;
        return !existsSync(target) || (anchor && !pages.find((page) => page.file === target)?.anchors.has(anchor));
      })
      .map((link) => `${relative(root, file)}: broken link ${link}`),
  );
}

/** The sample that an import names: of those on the page with this path, the nearest above, or else the next below. */
function importedSample(specifier, importer, samples) {
  if (!/^(\.\.?|@|~~?)\//.test(specifier)) return undefined;
  const wanted = specifier.startsWith('.')
    ? posix.join(posix.dirname(importer.path ?? ''), specifier)
    : specifier.replace(/^.*?\//, '');
  const found = [...samples].filter(([, { file, path }]) => file === importer.file && path === wanted);
  return (found.findLast(([, { line }]) => line < importer.line) ?? found[0])?.[0];
}

function typeErrors(pages) {
  const { config } = ts.readConfigFile(join(root, 'type-tests/tsconfig.json'), ts.sys.readFile);
  const settings = { ...config.compilerOptions, types: ['node', 'jest', 'vite/client'], moduleDetection: 'force' };
  const { options } = ts.convertCompilerOptionsFromJson(settings, root);
  const samples = new Map(
    pages.flatMap(({ file, samples }) =>
      samples.map((sample) => [`${file}.${sample.line}.${sample.lang}`.replaceAll('\\', '/'), { ...sample, file }]),
    ),
  );

  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  const parsed = new Map();
  host.readFile = (name) => samples.get(name)?.code ?? ts.sys.readFile(name);
  host.getSourceFile = (name, ...rest) => parsed.get(name) ?? parsed.set(name, parse(name, ...rest)).get(name);
  const resolutions = ts.createModuleResolutionCache(root, (name) => name, options);
  host.resolveModuleNameLiterals = (literals, from) =>
    literals.map(({ text }) => {
      const sample = samples.has(from) && importedSample(text, samples.get(from), samples);
      if (!sample) return ts.resolveModuleName(text, from, options, host, resolutions);
      return { resolvedModule: { resolvedFileName: sample, extension: `.${samples.get(sample).lang}` } };
    });

  // A sample that fills `Register` would type every other, so it is checked alone.
  const names = [...samples.keys()];
  const augments = (name) => samples.get(name).code.includes('declare module');
  const groups = [names.filter((name) => !augments(name)), ...names.filter(augments).map((name) => [name])];

  return groups.flatMap((group) => {
    const program = ts.createProgram([...group, join(root, 'scripts/vue-files.d.ts')], options, host);
    return group.flatMap((name) => {
      const source = program.getSourceFile(name);
      const { file, line } = samples.get(name);
      return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map((found) => {
        const at = line + 1 + source.getLineAndCharacterOfPosition(found.start).line;
        return `${relative(root, file)}:${at}: ${ts.flattenDiagnosticMessageText(found.messageText, '\n')}`;
      });
    });
  });
}

const listed = execFileSync('git', ['ls-files', '-co', '--exclude-standard', '*.md'], { cwd: root, encoding: 'utf8' });
const pages = listed
  .split('\n')
  .filter(Boolean)
  .map((file) => readPage(join(root, file)));
// Given pages' paths, it type-checks only those.
const chosen = pages.filter(({ file }) => process.argv.length < 3 || process.argv.includes(relative(root, file)));
const problems = [...brokenLinks(pages), ...typeErrors(chosen)];
for (const problem of problems) console.error(problem);
const count = (field) => pages.flatMap((page) => page[field]).length;
console.log(
  `${pages.length} pages, ${count('samples')} samples, ${count('links')} links: ${problems.length} problems.`,
);
process.exitCode = problems.length ? 1 : 0;
