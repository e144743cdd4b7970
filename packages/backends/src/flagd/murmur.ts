const rotate = (word: number, bits: number) => (word << bits) | (word >>> (32 - bits));
const scramble = (word: number) => Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);

/** Unsigned MurmurHash3 (x86, 32 bits, seed 0) of a text's UTF-8 bytes, which is what flagd's daemon buckets by. */
export function murmur3(text: string): number {
  const bytes = new TextEncoder().encode(text);
  let hash = 0;
  let word = 0;
  bytes.forEach((byte, index) => {
    word |= byte << ((index % 4) * 8);
    if (index % 4 < 3) return;
    hash = Math.imul(rotate(hash ^ scramble(word), 13), 5) + 0xe6546b64;
    word = 0;
  });
  hash ^= scramble(word) ^ bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}
