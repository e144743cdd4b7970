// How flagd's daemon converts values, which is not as JavaScript does. Where it gives up on a rule, these throw.
import { isRecord } from '../../../rules/src';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(inity)?$/i;

export function mismatch(expected: string): never {
  throw new Error(`an operator needs ${expected}`);
}

export const asList = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : mismatch('a list'));

export const asString = (value: unknown) => (typeof value === 'string' ? value : mismatch('a string'));

/** An empty object is false too. */
export function isTrue(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0;
  if (isRecord(value)) return Object.keys(value).length > 0;
  return typeof value === 'number' ? value !== 0 : !!value;
}

function parseNumber(text: string): number | undefined {
  if (INFINITE.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return DECIMAL.test(text) || /^nan$/i.test(text) ? Number(text) : undefined;
}

/** For arithmetic: text that is no number is 0. */
export function toNumber(value: unknown): number {
  if (typeof value === 'string') return parseNumber(value) ?? 0;
  return typeof value === 'number' ? value : mismatch('a number');
}

/** For comparisons: what is no number compares with nothing. */
function toComparable(value: unknown): number {
  if (typeof value === 'string') return value.trim() ? (parseNumber(value) ?? NaN) : 0;
  return typeof value === 'object' && value ? NaN : Number(value);
}

export function toText(value: unknown): string {
  if (typeof value !== 'number') return asString(value ?? '');
  // Written out, with no exponent.
  return value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 });
}

const areStrings = (a: unknown, b: unknown) => typeof a === 'string' && typeof b === 'string';

export const equals = (a: unknown, b: unknown) =>
  a === null || b === null || areStrings(a, b) ? a === b : toComparable(a) === toComparable(b);

export const less = (a: unknown, b: unknown) =>
  areStrings(a, b) ? (a as string) < (b as string) : toComparable(a) < toComparable(b);
