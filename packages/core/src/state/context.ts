import { isComposite, isRecord } from '../../../rules/src';
import type { Attributes } from '../contract/backend';
import { copyAsJson, jsonFormOf, membersOf } from '../support/copy';

/** A frozen copy, so that results can be remembered for as long as the context is the same object. */
export function copyContext(context: unknown): Attributes {
  const copy = copyAsJson(context, true, true);
  if (!isRecord(copy)) throw new Error('It must be an object of attributes.');
  return copy;
}

function holdsDate(value: Attributes): boolean {
  for (const name in value) {
    const member = value[name];
    if (isComposite(member) && (member instanceof Date || holdsDate(member))) return true;
  }
  return false;
}

/** What rules see of a copied context: the same, with its dates as text. */
export const attributesOf = (context: Attributes) =>
  holdsDate(context) ? (copyAsJson(context, true) as Attributes) : context;

/** A context with a part merged into it. Both are read only as it is copied, which is where bad input is refused. */
export const mergedContext = (context: unknown, part: object) => ({
  toJSON: () => ({ ...copyContext(context), ...membersOf(Object(jsonFormOf(part)) as Attributes) }),
});
