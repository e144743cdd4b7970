import { isComposite } from '../../../rules/src';
import { attempt } from './attempt';

const MAX_DEPTH = 80;

/** Whether an object is of no class, whichever realm it comes from. */
const isPlain = (value: object) => !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);

/** An object's own members, and what the getters of its class give. */
export function membersOf(value: object) {
  const members: Record<string, unknown> = { ...value };
  for (let level: object = value; !isPlain(level);) {
    level = Object.getPrototypeOf(level) as object;
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (descriptor.get) members[name] = value[name as never];
    }
  }
  return members;
}

/**
 * A copy of a value as JSON would give it, in which getters count too, and a big integer becomes its digits.
 * `finish` gets each object and array of the copy. With `keepDates`, a date stays one.
 */
export function copyAsJson(
  value: unknown,
  finish?: (copy: object) => unknown,
  keepDates?: boolean,
  depth = 0,
): unknown {
  if (isComposite(value) && typeof value.toJSON === 'function') {
    if (keepDates && value instanceof Date) return new Date(value);
    value = (value.toJSON as () => unknown)();
  }
  if (!isComposite(value)) {
    if (typeof value === 'number') return isFinite(value) ? value : null;
    if (typeof value === 'bigint') return `${value}`;
    return typeof value === 'function' || typeof value === 'symbol' ? undefined : value;
  }
  if (depth > MAX_DEPTH) throw new Error(`It is circular or nested above ${MAX_DEPTH} levels.`);
  const copy = Array.isArray(value)
    ? Array.from(value, (item) => copyAsJson(item, finish, keepDates, depth + 1) ?? null)
    : membersOf(value);
  if (!Array.isArray(copy)) {
    for (const name in copy) {
      if ((copy[name] = copyAsJson(copy[name], finish, keepDates, depth + 1)) === undefined) delete copy[name];
    }
  }
  finish?.(copy);
  return copy;
}

function clone(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(clone);
  if (!isComposite(value) || !isPlain(value)) return value;
  const copy = { ...value };
  for (const name in copy) copy[name] = clone(copy[name]);
  return copy;
}

/** A copy of a value's arrays and plain objects, for an app that may change them. A circular value stays as it is. */
export const privateCopy = <T>(value: T) => (isComposite(value) ? (attempt(() => clone(value) as T) ?? value) : value);
