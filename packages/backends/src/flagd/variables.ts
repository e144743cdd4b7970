import { isComposite, own } from '../../../rules/src';

// JsonLogic's operators that read data. The library's own follow prototypes, so `constructor` would never be missing.

/** `var`: `[path, default?]`. The empty path gives all the data. */
export function variable([path, fallback = null]: readonly unknown[], data: unknown): unknown {
  if (path === undefined || path === null || path === '') return data;
  if (typeof path !== 'string' && typeof path !== 'number') return fallback;
  let value = data;
  for (const name of String(path).split('.')) {
    value = isComposite(value) ? own(value, name) : undefined;
  }
  // The daemon gets its context as JSON.
  return value instanceof Date ? value.toJSON() : (value ?? fallback);
}

/** `missing`: those of the paths that hold nothing. They may come as one list. */
export function missing(args: readonly unknown[], data: unknown): unknown[] {
  const paths: readonly unknown[] = Array.isArray(args[0]) ? args[0] : args;
  return paths.filter((path) => variable([path, ''], data) === '');
}

/** `missing_some`: `[needed, paths]` gives the missing paths, or none when enough are there. */
export function missingSome([needed, paths]: readonly unknown[], data: unknown): unknown[] {
  const list: readonly unknown[] = Array.isArray(paths) ? paths : [];
  const absent = missing([list], data);
  return list.length - absent.length >= Number(needed) ? [] : absent;
}
