import { isRecord } from '../../../rules/src';
import { causeOf, Failure } from '../failure';
import { decode } from '../file/encoding';
import { readBytes } from '../file/flagFile';
import { parseJson } from '../file/json';
import { Mistake } from '../file/tree';
import { parseYaml } from '../file/yaml';
import { locator } from '../problem';
import { printable } from '../text';
import type { Context } from './context';
import { readTable, type Columns } from './userTable';

function readList(path: string, text: string, columns: Columns): unknown {
  const stop = (mistake: Mistake) => {
    throw mistake;
  };
  if (/\.ya?ml$/i.test(path)) return parseYaml(text, stop).value;
  if (!/^\s*[[{/]/.test(text)) return readTable(text, columns);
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
export function readUsers(path: string, columns: Columns): Context[] {
  const refuse = (cause: string) => new Failure(`Cannot read the users in ${path}: ${printable(cause)}`);
  const { text, invalidAt } = decode(readBytes(path, ''));
  if (invalidAt !== undefined) throw refuse('it is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  let list: unknown;
  try {
    list = text.trim() ? readList(path, text, columns) : [];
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
