import { parse } from 'csv-parse/sync';
import { isRecord } from '../../../rules/src';
import { causeOf, Failure } from '../failure';
import { decode } from '../file/encoding';
import { readBytes } from '../file/flagFile';
import { parseJson } from '../file/json';
import { Mistake } from '../file/tree';
import { parseYaml } from '../file/yaml';
import { locator } from '../problem';
import { printable, quote } from '../text';
import { setAttribute, type Context } from './context';

/** What the rules take an attribute for. A table does not say what its cells are. */
export type TypeOf = (attribute: string) => 'number' | 'boolean' | 'list' | undefined;

const DELIMITERS = [',', ';', '\t', '|'];
const BOOLEANS = { true: /^(true|yes|t|y|1)$/i, false: /^(false|no|f|n|0)$/i };

function readCell(cell: string, type: ReturnType<TypeOf>): unknown {
  if (type === 'list') return cell.startsWith('[') ? JSON.parse(cell) : cell.split(/[,;|]/).map((item) => item.trim());
  if (type === 'number' && /^[-+]?(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?$/i.test(cell)) return Number(cell);
  if (type === 'boolean' && (BOOLEANS.true.test(cell) || BOOLEANS.false.test(cell))) return BOOLEANS.true.test(cell);
  if (type) throw new Error(`the rules take it for a ${type}, such as ${type === 'number' ? '1234.5' : 'true'}`);
  return cell;
}

function readTable(text: string, typeOf: TypeOf): Context[] {
  const [hint = '', named] = /^sep=(.)\r?\n/.exec(text) ?? [];
  const heading = /\S.*/.exec(text)?.[0] ?? '';
  const delimiter = named ?? DELIMITERS.reduce((a, b) => (heading.split(b).length > heading.split(a).length ? b : a));
  const [names = [], ...rows] = parse(text.slice(hint.length), {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    trim: true,
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
  });
  return rows.map((row, index) => {
    const user: Context = {};
    names.forEach((name, column) => {
      const cell = row[column];
      try {
        if (cell && !/^(null|\\N)$/i.test(cell)) setAttribute(user, name, readCell(cell, typeOf(name)));
      } catch (error) {
        throw new Error(`user ${index + 1} has ${quote(cell)} for ${quote(name)}, but ${causeOf(error)}`);
      }
    });
    return user;
  });
}

function readList(path: string, text: string, typeOf: TypeOf): unknown {
  const stop = (mistake: Mistake) => {
    throw mistake;
  };
  if (/\.ya?ml$/i.test(path)) return parseYaml(text, stop).value;
  if (!/^\s*[[{/]/.test(text)) return readTable(text, typeOf);
  if (!/^\s*\{.*\}\s*[\r\n]\s*\{/.test(text)) return parseJson(text, stop).value;
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    try {
      return line.trim() ? [JSON.parse(line) as unknown] : [];
    } catch {
      throw new Error(`line ${index + 1} is not one JSON object`);
    }
  });
}

/** Contexts from a list in JSON or YAML, from JSON lines, or from a table with a heading. */
export function readUsers(path: string, typeOf: TypeOf): Context[] {
  const refuse = (cause: string) => new Failure(`Cannot read the users in ${path}: ${printable(cause)}`);
  const { text, invalidAt } = decode(readBytes(path, ''));
  if (invalidAt !== undefined) throw refuse('it is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  let list: unknown;
  try {
    list = text.trim() ? readList(path, text, typeOf) : [];
  } catch (error) {
    if (!(error instanceof Mistake)) throw refuse(`${causeOf(error)}.`);
    throw refuse(`line ${locator(path, text)(error.offset).line}: ${error.message} ${error.fix}`);
  }
  const users: unknown[] = Array.isArray(list)
    ? list
    : isRecord(list) && Array.isArray(list.users)
      ? list.users
      : [list];
  if (!users.length) throw refuse('it holds none.');
  if (users.every(isRecord)) return users;
  throw refuse(`user ${users.findIndex((user) => !isRecord(user)) + 1} is no object. Write each like {"id":"u1"}.`);
}
