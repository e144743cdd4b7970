export type Recent<T> = ReturnType<typeof createRecent<T>>;

/** A map that holds at least the `limit` newest entries, and at most twice as many. */
export function createRecent<T>(limit: number) {
  // Dropping a whole generation is much faster than deleting a Map's oldest key again and again.
  let older = new Map<string, T>();
  let newer = new Map<string, T>();
  return {
    get: (key: string) => newer.get(key) ?? older.get(key),
    set(key: string, value: T) {
      if (newer.set(key, value).size < limit) return;
      older = newer;
      newer = new Map();
    },
    values: () => [...older.values(), ...newer.values()],
  };
}
