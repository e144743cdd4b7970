import { equal, isRecord } from '../../../rules/src';
import type { Attributes } from '../contract/backend';

/** The attributes by which flag services name a user. */
const IDENTIFIER = /^(u?id|sub|key|targeting_?key|(distinct|customer)_?id|user(_?(id|key|name))?)$/i;

/** The values that name a user, by attribute. A visitor has none. */
export type Identifiers = readonly (readonly [attribute: string, value: string])[];

/**
 * What names the user in a context. The browser's anonymous id names nobody, nor does a context that says
 * `anonymous: true`. An email address counts only where there is nothing else, since a user may change it.
 */
export function identifiersOf(context: Attributes, anonymousId: unknown): Identifiers {
  const find = (pattern: RegExp) =>
    Object.entries(context).flatMap(([attribute, value]): Identifiers => {
      if (!pattern.test(attribute) || (value ?? '') === '' || value === anonymousId) return [];
      // A context of several kinds, as LaunchDarkly's, has its user under `user`.
      return isRecord(value) ? identifiersOf(value, anonymousId) : [[attribute, `${value as string}`]];
    });
  if (context.anonymous === true) return [];
  const found = find(IDENTIFIER);
  return found.length ? found : find(/^email$/);
}

/** Whether `next` has all of these identifiers, as the same user does, and as anyone who signs in does of a visitor's. */
export const includesAll = (next: Identifiers, identifiers: Identifiers) =>
  identifiers.every((identifier) => next.some((other) => equal(other, identifier)));
