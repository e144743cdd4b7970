import { isComposite } from '../../../rules/src';
import { attempt } from './attempt';

const MAX_DEPTH = 80;

/** Whether an object is of no class, whichever realm it comes from. */
const isPlain = (value: object) => !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);

/** Sets a member, even one named `__proto__`. */
export function setMember(record: Record<string, unknown>, name: string, value: unknown) {
  if (name === '__proto__') Object.defineProperty(record, name, { value, enumerable: true, writable: true });
  else record[name] = value;
}

/** What stands for a value in JSON, if that is something else. */
export const jsonFormOf = (value: unknown) =>
  isComposite(value) && typeof value.toJSON === 'function' ? (value.toJSON as () => unknown)() : value;

/** An object's own members, and what the getters of its class give. */
export function membersOf(value: Record<string, unknown>) {
  let members = value;
  for (let level: object = value; !isPlain(level);) {
    level = Object.getPrototypeOf(level) as object;
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      try {
        if (descriptor.get) members = { ...members, [name]: value[name] };
      } catch (thrown) {
        // An object with fields of its own, such as a database's record, still has those.
        if (!Object.keys(value).length) throw thrown;
      }
    }
  }
  return members;
}

/**
 * A copy of a value as JSON would give it, in which getters count too, and a big integer becomes its digits.
 * The copy of a context is `frozen` throughout, and may keep its dates.
 */
export function copyAsJson(given: unknown, frozen?: boolean, keepDates?: boolean, depth = 0): unknown {
  if (typeof given === 'string' || typeof given === 'boolean') return given;
  if (keepDates && given instanceof Date) return new Date(given);
  const value = jsonFormOf(given);
  if (typeof value === 'number') return isFinite(value) ? value : null;
  if (typeof value === 'bigint') return `${value}`;
  if (!isComposite(value)) return typeof value === 'function' || typeof value === 'symbol' ? undefined : value;
  if (depth > MAX_DEPTH) throw new Error(`It is circular or nested above ${MAX_DEPTH} levels.`);
  let copy: Record<string, unknown> | unknown[] = {};
  if (Array.isArray(value)) {
    copy = [...value].map((item) => copyAsJson(item, frozen, keepDates, depth + 1) ?? null);
  } else {
    const members = membersOf(value);
    for (const name of Object.keys(members)) {
      const member = copyAsJson(members[name], frozen, keepDates, depth + 1);
      if (member !== undefined) setMember(copy, name, member);
    }
  }
  return frozen ? Object.freeze(copy) : copy;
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
