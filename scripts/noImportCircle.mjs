// An ESLint rule. The published ones pass over type imports, which tie files together just as much.
import { readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const ENDINGS = ['.ts', '.tsx', '/index.ts'];
const known = new Map();

/** The files that this one imports by a relative path, each with the offset of its import. */
function importsOf(file, text) {
  const changed = statSync(file).mtimeMs;
  if (text === undefined && known.get(file)?.changed === changed) return known.get(file).imports;
  const imports = ts.preProcessFile(text ?? readFileSync(file, 'utf8')).importedFiles.flatMap(({ fileName, pos }) => {
    const candidates = fileName.startsWith('.')
      ? ENDINGS.map((ending) => resolve(dirname(file), fileName) + ending)
      : [];
    const target = candidates.find((path) => ts.sys.fileExists(path));
    return target ? [{ target, pos }] : [];
  });
  if (text === undefined) known.set(file, { changed, imports });
  return imports;
}

/** The files through which `from` comes to import `to`, if it does. */
function pathBetween(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const { target } of importsOf(from)) {
    const rest = pathBetween(target, to, seen);
    if (rest) return [from, ...rest];
  }
}

export const noImportCircle = {
  meta: { type: 'problem', messages: { circle: 'This import goes in a circle: {{path}}.' } },
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      const seen = new Set();
      for (const { target, pos } of importsOf(filename, sourceCode.text)) {
        const circle = pathBetween(target, filename, seen);
        const path = circle?.map((file) => relative(dirname(filename), file)).join(' > ');
        if (path) report({ loc: sourceCode.getLocFromIndex(pos), messageId: 'circle', data: { path } });
      }
    },
  }),
};
