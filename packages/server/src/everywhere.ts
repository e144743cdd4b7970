/** A table that outlives hot reloads, and that all copies of a module in one process or window share. */
export function everywhere<K, V>(name: string): Map<K, V> {
  const tables = globalThis as unknown as Record<symbol, Map<K, V> | undefined>;
  return (tables[Symbol.for(`halyard.${name}`)] ??= new Map<K, V>());
}
