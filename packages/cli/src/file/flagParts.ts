import { isRecord, own, type Payload, type Rule } from '../../../rules/src';
import type { Flag } from './flagFile';
import type { Path } from './tree';

// These accept flags of any shape, since `types`, `scan` and the page also work on files that fail `check`.

/** A list's items with their indexes; nothing for any other value. */
const itemsOf = <T>(list: readonly T[] | undefined): [number, T][] =>
  Array.isArray(list) ? [...(list as T[]).entries()] : [];

export const rulesOf = (flag: Flag | undefined) => itemsOf(flag?.rules).filter(([, rule]) => isRecord(rule));

export const variationsOf = (rule: Rule) =>
  itemsOf(rule.contextualVariations ?? rule.variations).map(([, value]) => value);

/** Every value that a flag can give, `null` aside, with its path in the flag. */
export function valuesOf(flag: Flag | undefined): { value: unknown; path: Path }[] {
  const values = rulesOf(flag).flatMap(([index, rule]) => [
    { value: rule.force, path: ['rules', index, 'force'] },
    ...variationsOf(rule).map((value, variation) => ({ value, path: ['rules', index, 'variations', variation] })),
  ]);
  return [{ value: flag?.defaultValue, path: ['defaultValue'] }, ...values].filter(({ value }) => value != null);
}

/** The flags that a flag's rules depend on, with their paths in the flag. */
export const prerequisitesOf = (flag: Flag | undefined) =>
  rulesOf(flag).flatMap(([index, rule]) =>
    itemsOf(rule.parentConditions)
      .filter(([, parent]) => typeof parent?.id === 'string')
      .map(([position, { id }]) => ({ id, path: ['rules', index, 'parentConditions', position, 'id'] })),
  );

/** These flags and all that they depend on in any of the payloads. The search ends once it has more than `limit`. */
export function withPrerequisites(keys: string[], payloads: readonly Payload[], limit = Infinity): string[] {
  const found = new Set(keys);
  // The loop also reaches the keys that it adds.
  for (const key of found) {
    if (found.size > limit) break;
    for (const { features } of payloads) for (const { id } of prerequisitesOf(own(features, key))) found.add(id);
  }
  return [...found];
}

/** Whether a rule may pass over some of the users who match its condition. Its `coverage` is not counted. */
export const isNarrowed = (rule: Rule) =>
  Boolean(rule.parentConditions?.length || rule.filters?.length || rule.range || rule.ranges || rule.namespace);

/** A value's type. Code that expects a list breaks on an object, so the two differ. */
export const kindOf = (value: unknown) => (Array.isArray(value) ? 'list' : typeof value);
