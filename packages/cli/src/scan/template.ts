import type { Names } from './names';
import type { Findings, ToFile } from './read';
import { scanScript } from './script';
import type { Ts } from './tools';

/** Takes what a framework's parser finds in a template, by offsets in `text`. Its expressions are read as TypeScript. */
export function createTemplate(ts: Ts, text: string, toFile: ToFile, outer: Names | undefined, findings: Findings) {
  const scan = (isKey: boolean) => (start: number, end: number) =>
    void scanScript(
      ts,
      { text: text.slice(start, end), dialect: 'ts', toFile: (at) => toFile(start + at), outer, isKey },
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
