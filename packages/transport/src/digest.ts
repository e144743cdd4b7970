/** A short name for a JSON value that does not show it: 64-bit FNV-1a. It is synchronous, and not cryptographic. */
export function digest(value: unknown): string {
  let hash = 0xcbf29ce484222325n;
  for (const character of JSON.stringify(value)) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(character.codePointAt(0)!)) * 0x100000001b3n);
  }
  return hash.toString(36);
}
