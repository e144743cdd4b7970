import { isComposite, isRecord } from '../../../rules/src';
import { literal } from '../text';

export const propertyName = (key: string) => (/^[A-Za-z_$][\w$]*$/.test(key) ? key : literal(key));

export const listOf = (item: string) => (/^\w+$/.test(item) ? `${item}[]` : `Array<${item}>`);

function objectType(objects: Record<string, unknown>[]) {
  const fields = new Map<string, unknown[]>();
  for (const [key, value] of objects.flatMap((object) => Object.entries(object))) {
    if (!fields.get(key)?.push(value)) fields.set(key, [value]);
  }
  const members = Array.from(
    fields,
    ([key, values]) => `${propertyName(key)}${values.length < objects.length ? '?' : ''}: ${valueType(values)}`,
  );
  return members.length ? `{ ${members.join('; ')} }` : 'Record<string, unknown>';
}

/** The TypeScript type that fits all these values. With `exact`, texts and numbers keep their literal types. */
export function valueType(values: unknown[], exact = false): string {
  if (values.every((value) => value === null)) return 'unknown';
  const types = new Set(
    values
      .filter((value) => !isComposite(value))
      .map((value) => (value === null || (exact && typeof value !== 'boolean') ? literal(value) : typeof value)),
  );
  const lists = values.filter((value) => Array.isArray(value));
  if (lists.length) types.add(listOf(valueType(lists.flat())));
  if (values.some(isRecord)) types.add(objectType(values.filter(isRecord)));
  return [...types].join(' | ');
}
