import { isRecord } from '../../../rules/src';
import type { Path } from '../file/tree';
import { quote } from '../text';
import { doubt, warn, type Finding } from './finding';

const OFF = /^(off|no|n|false|flase|fasle|fales|fals|fale|disabled?|inactive|0|null|nil|undefined)$/i;
const ON = /^(on|yes|y|true|ture|treu|tru|enabled?|active|1)$/i;
/** `NO` is also Norway and its language, and `ON` is Ontario. */
const PLACE = /countr|region|locale|lang|market|province|state$/i;

/** What a text would mean as a switch, whatever its case and the punctuation around it. */
export function switchMeaning(text: unknown, name: string): boolean | undefined {
  const word = typeof text === 'string' ? /^[\s"'“”„‘’=]*(\w+)[\s"'“”‘’,;.]*$/.exec(text)?.[1] : undefined;
  if (word === undefined || (word.length === 2 && PLACE.test(name))) return undefined;
  return OFF.test(word) || word === 'None' ? false : ON.test(word) ? true : undefined;
}

/** Whether an object or a list was written to say "off". With `alone`, it must say nothing else. */
function saysOff(value: unknown, alone: boolean) {
  if (Array.isArray(value)) return value.length === 1 && value[0] === false;
  const entries = isRecord(value) ? Object.entries(value) : [];
  const isOff = ([field, inner]: [string, unknown]) =>
    /^disabled$/i.test(field)
      ? inner === true
      : /^((is_?)?(enabled?|active|on)|value|state)$/i.test(field) &&
        (inner === false || switchMeaning(inner, '') === false);
  return (!alone || entries.length === 1) && entries.some(isOff);
}

/** Any text, object or list counts as on. `isBare` says that the one value stands in place of a definition. */
export function* checkSwitch(
  key: string,
  values: { value: unknown; path: Path }[],
  isBare: boolean,
): Generator<Finding> {
  for (const { value, path } of values) {
    if (!saysOff(value, !isBare)) continue;
    const message = `${quote(value, 40)} is ${Array.isArray(value) ? 'a list' : 'an object'}, so the flag counts as on.`;
    const fix = `For a switch, write false.${isBare ? ' If the app reads its fields, put it under "defaultValue".' : ''}`;
    yield* warn(path, doubt('object-for-boolean', message, fix));
  }

  const meanings = values.map(({ value }) => switchMeaning(value, key));
  if (meanings.includes(undefined)) return;
  const off = values[meanings.indexOf(false)];
  const text = off ?? values.find(({ value }) => /^\W*(on|yes|t\w+)\W*$/i.test(value as string));
  if (!text) return;
  const effect = off ? 'the flag counts as on' : 'a read that asks for a boolean gets its fallback';
  const fix = 'For a switch, write true and false without quotes.';
  yield* warn(text.path, doubt('text-for-boolean', `${quote(text.value)} is text, so ${effect}.`, fix));
}
