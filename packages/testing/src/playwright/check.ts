const isPlain = (value: unknown): value is object => Object.prototype.toString.call(value) === '[object Object]';

/** Throws unless `value` is a plain object. */
export function checkObject(name: string, value: unknown): asserts value is object {
  if (!isPlain(value)) throw new TypeError(`${name} must be an object with flag keys, such as { banner: true }.`);
}

/** A copy of `value` as the page will get it. Throws on what JSON would drop or change silently. */
export function copyJson<T>(name: string, value: T): T {
  function check(this: Record<string, unknown>, key: string) {
    const part = this[key];
    const isLeaf = part == null || typeof part === 'string' || typeof part === 'boolean' || Number.isFinite(part);
    if (isLeaf || isPlain(part) || Array.isArray(part)) return part;
    const kind = typeof part === 'number' ? part : Object.prototype.toString.call(part).slice(8, -1);
    throw new TypeError(`found ${kind}${key && ` at "${key}"`}`);
  }
  try {
    return JSON.parse(JSON.stringify(value, check)) as T;
  } catch (cause) {
    throw new TypeError(`${name} must be JSON: ${(cause as Error).message}`, { cause });
  }
}
