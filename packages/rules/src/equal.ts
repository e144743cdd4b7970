/** Past this depth values count as different, so that a comparison never overflows the stack. */
const MAX_DEPTH = 200;

/** Whether a value is an object or an array. */
export const isComposite = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Whether a value is an object and no array. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  isComposite(value) && !Array.isArray(value);

/** A record's own entry, so that `constructor` and `__proto__` are ordinary names. */
export const own = <T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

/** Compares JSON values and dates by content. The order of an object's keys does not count. */
export function equal(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (!isComposite(a) || !isComposite(b) || depth > MAX_DEPTH) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
    for (let index = 0; index < a.length; index++) if (!equal(a[index], b[index], depth + 1)) return false;
    return true;
  }
  if (a instanceof Date || b instanceof Date) return Object.is(a.valueOf(), b.valueOf());
  let count = 0;
  for (const key in a) {
    const value = a[key];
    // Asking for an own member is slow, and needed only where an inherited or missing one could pass for it.
    const mayBeInherited = value === undefined || key === '__proto__';
    if (!equal(value, b[key], depth + 1) || (mayBeInherited && !Object.hasOwn(b, key))) return false;
    count++;
  }
  // Maps, Sets and their like show no keys, whatever they hold.
  return count === Object.keys(b).length && (count > 0 || !(Symbol.toStringTag in a || Symbol.toStringTag in b));
}
