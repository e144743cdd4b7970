/** Chance that is the same on each run. */
export function createRandom() {
  let counter = 0;

  /** From 0 up to 2^32: a counter, scrambled by MurmurHash3's finaliser. */
  function next() {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  }

  const below = (limit: number) => Math.floor((next() / 2 ** 32) * limit);
  return {
    below,
    pick: <T>(items: readonly T[]): T | undefined => items[below(items.length)],
    /** No two are the same. */
    id: () => `user-${next().toString(36)}`,
  };
}

export type Random = ReturnType<typeof createRandom>;
