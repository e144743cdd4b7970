/**
 * Hashes the value of a `secureString` attribute, or each of a `secureString[]`, as GrowthBook hashes its conditions:
 * SHA-256 of the organization's salt and the value. It needs Web Crypto, so in a browser a secure page.
 */
export function hashSecureAttribute(value: string, salt: string): Promise<string>;
export function hashSecureAttribute(values: readonly string[], salt: string): Promise<string[]>;
export async function hashSecureAttribute(value: string | readonly string[], salt: string) {
  if (Array.isArray(value)) return Promise.all(value.map((item: string) => hashSecureAttribute(item, salt)));
  // Otherwise every user who lacks the attribute would share the hash of "undefined".
  if (typeof value !== 'string' || typeof salt !== 'string') {
    throw new TypeError('hashSecureAttribute() needs a string or a list of strings, and the salt');
  }
  if (!globalThis.crypto?.subtle) throw new Error('Cannot hash: Web Crypto needs a secure page (HTTPS)');
  const hash = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(salt + value));
  return Array.from(new Uint8Array(hash), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
