import type { Filter, Range } from './payload';
import type { Scope, Test } from './scope';

const FNV_BASIS = 0x811c9dc5;
const FNV_PRIME = 0x1000193;

const mix = (state: number, code: number) => Math.imul(state ^ code, FNV_PRIME);

/** FNV-1a over UTF-16 code units, not bytes, as in GrowthBook's JavaScript SDK. */
export function fnv(text: string, state = FNV_BASIS): number {
  state |= 0;
  for (let index = 0; index < text.length; index++) state = mix(state, text.charCodeAt(index));
  return state >>> 0;
}

/** `fnv` of a small integer's digits; of none for 0. */
function fnvOfLeading(number: number): number {
  const leading = (number / 10) | 0;
  return number ? mix(fnvOfLeading(leading), 0x30 + number - leading * 10) : FNV_BASIS | 0;
}

/**
 * `fnv` of a number's digits. Making them a string would cost more than all the rest of a rollout. Without its last
 * digit the number is a small integer, which engines divide much faster.
 */
function fnvOfDigits(number: number): number {
  const leading = (number / 10) | 0;
  return mix(fnvOfLeading(leading), 0x30 + ((number - leading * 10) | 0));
}

/** `fnv` of two parts. Joining them first would copy both. */
const fnvOfBoth = (first: string | number, second: string | number) =>
  typeof first === 'string' && typeof second === 'string' ? fnv(second, fnv(first)) : fnv((first as string) + second);

/** A user's place from 0 up to 1. Without an id, or for an unknown version, it is `NaN`, which lies in no range. */
export function hash(seed: string, id: string | number, version: number): number {
  if (id && version === 1) return (fnvOfBoth(id, seed) % 1000) / 1000;
  if (id && version === 2) return ((fnvOfDigits(fnvOfBoth(seed, id)) >>> 0) % 10000) / 10000;
  return NaN;
}

export const inRange = (bucket: number, range: Range): boolean => bucket >= range[0] && bucket < range[1];

/** An attribute's value if it can identify a user, else `''`. */
export function idOf({ subject }: Scope, attribute: string | undefined): string | number {
  const value = subject.context[attribute || 'id'];
  return ((typeof value === 'string' || Number.isFinite(value)) && (value as string | number)) || '';
}

/** The fields of a rule that say what is hashed. */
interface Hashing {
  hashAttribute?: string;
  fallbackAttribute?: string;
  disableStickyBucketing?: boolean;
}

export const isSticky = (rule: Hashing, scope: Scope): unknown =>
  scope.subject.assignments && !rule.disableStickyBucketing;

/** The attribute to hash: under sticky bucketing, the fallback stands in for a missing one. */
export function hashAttributeOf(rule: Hashing, scope: Scope): string {
  const { hashAttribute, fallbackAttribute } = rule;
  return fallbackAttribute && isSticky(rule, scope) && !idOf(scope, hashAttribute) && idOf(scope, fallbackAttribute)
    ? fallbackAttribute
    : hashAttribute || 'id';
}

export const filtersTest =
  (filters: readonly Filter[]): Test =>
  (_, scope) =>
    filters.every(({ seed, attribute, hashVersion, ranges }) => {
      const bucket = hash(seed, idOf(scope, attribute), hashVersion || 2);
      return ranges.some((range) => inRange(bucket, range));
    });
