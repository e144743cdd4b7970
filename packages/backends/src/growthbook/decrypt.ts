import { finalError } from '../../../transport/src';

export const ENCRYPTED_TWINS = {
  features: 'encryptedFeatures',
  savedGroups: 'encryptedSavedGroups',
  contextualBandits: 'encryptedContextualBandits',
};

const fromBase64 = (text: string) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

/** Decrypts `base64(iv).base64(ciphertext)`, which is AES-CBC under a base64 key. */
export async function decrypt(encrypted: string, key: string): Promise<string> {
  const name = 'AES-CBC';
  const [iv, ciphertext] = encrypted.split('.').map(fromBase64);
  const secret = await crypto.subtle.importKey('raw', fromBase64(key), name, false, ['decrypt']);
  return new TextDecoder().decode(await crypto.subtle.decrypt({ name, iv }, secret, ciphertext!));
}

/** Puts the content of each encrypted field in the place of its plain twin. It gives all of them or fails. */
export async function decryptPayload(payload: Record<string, unknown>, key: string | undefined) {
  if (!key) throw finalError('cannot decrypt: no decryptionKey');
  if (!globalThis.crypto?.subtle) throw finalError('cannot decrypt: Web Crypto needs a secure page (HTTPS)');
  try {
    for (const [field, twin] of Object.entries(ENCRYPTED_TWINS)) {
      if (payload[twin]) payload[field] = JSON.parse(await decrypt(payload[twin] as string, key));
    }
  } catch {
    throw finalError('cannot decrypt: wrong decryptionKey, or a damaged payload');
  }
  return payload;
}
