/** Checks that a backend was given a text option, and returns it. */
export function required(backend: string, name: string, value: unknown): string {
  if (typeof value === 'string' && value) return value;
  throw new TypeError(`${backend}() needs the option ${name}`);
}

/** Appends a path to a base address, which may end in slashes. Matching only from a run's start keeps this linear. */
export const join = (base: string, path: string) => base.replace(/(^|[^/])\/+$/, '$1') + path;
