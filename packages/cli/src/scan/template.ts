import type T from 'typescript';
import { memoize } from './maps';
import type { Site, Unit } from './model';
import { unwrap } from './names';
import type { Reader } from './reader';
import { scanScript } from './script';
import type { Value } from './value';

/** A template's text, and where it stands. */
export type TemplateSource = { text: string } & Omit<Unit, 'source' | 'kind'>;

/** Takes what a framework's parser finds in a template, by offsets in `text`. Its expressions are read as TypeScript. */
export function createTemplate(reader: Reader, { text, ...about }: TemplateSource) {
  const { modules, wrappers } = reader;
  const { file, toFile } = about;
  const parse = (code: string, place: Unit['toFile']) =>
    modules.parse(code, '.ts', { ...about, kind: 'expression', toFile: place });
  const valueOf = ({ source }: Unit) => (source.statements[0] as T.ExpressionStatement).expression;
  const plain = (offset: number, value: string) => valueOf(parse(`(${JSON.stringify(value)})`, () => toFile(offset)));

  return {
    text,
    reader,
    site: (start: number, end: number): Site => ({ file, start: toFile(start), end: toFile(end) }),
    /** A value given as plain text. */
    plain,
    /** A name as the template's script knows it. */
    named: memoize((name: string) => unwrap(modules.ts, valueOf(parse(`(${name})`, () => toFile(0))))),
    /** A value given as an expression. */
    bound: (start: number, end: number) =>
      valueOf(parse(`(${text.slice(start, end)}\n)`, (at) => toFile(start + at - 1))),
    /** An element's attributes, each parsed when it is asked for. */
    attributes(offset: number, named: Map<string, () => T.Node>, spreads: (() => T.Node)[] = []): Value[] {
      const get = (name: string) => named.get(name)?.();
      return [{ node: plain(offset, ''), attributes: { get, spreads: spreads.map((spread) => spread()) } }];
    },
    /** An expression that may hold reads. */
    expression(start: number, end: number) {
      const code = text.slice(start, end);
      if (code.includes('(') && code.split(/[^\w$]+/).some(wrappers.knows))
        scanScript(
          reader,
          parse(code, (at) => toFile(start + at)),
        );
    },
    skipped: (offset: number, cause: string) => reader.skipped(file, toFile(offset), cause),
  };
}

export type Template = ReturnType<typeof createTemplate>;
