/** A value that outlives hot reloads, and that all copies of a module in one process or window share. */
export function everywhere<T>(name: string, create: () => T): T {
  const values = globalThis as unknown as Record<symbol, T | undefined>;
  return (values[Symbol.for(`halyard.${name}`)] ??= create());
}
