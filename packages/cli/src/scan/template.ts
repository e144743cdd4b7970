import type { Parser } from './parser';
import type { Findings } from './read';
import { scanScript, type Code } from './script';

/** Takes what a framework's parser finds in a template, by offsets in `text`. Its expressions are read as TypeScript. */
export function createTemplate(parser: Parser, { text, path, toFile, outer }: Code, findings: Findings) {
  const scan = (isKey: boolean) => (start: number, end: number) =>
    void scanScript(
      parser,
      { text: text.slice(start, end), path: `${path}.ts`, toFile: (at) => toFile(start + at), outer, isKey },
      findings,
    );
  return {
    text,
    /** A key given as plain text. */
    key: (offset: number, key: string) => findings.read({ offset: toFile(offset), key, sure: true }),
    /** An expression that gives a key. */
    keyExpression: scan(true),
    /** An expression that may hold reads. */
    expression: scan(false),
    skipped: (offset: number, cause: string) => findings.skipped(toFile(offset), cause),
  };
}

export type Template = ReturnType<typeof createTemplate>;
