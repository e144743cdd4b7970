// Web Crypto would be async. Angular needs a request's reader at once, and Next.js's `cacheComponents` takes such a wait
// for request-time data.
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64Url } from './base64Url';

/** A text's SHA-256, in base64url. */
export const digest = (text: string) => toBase64Url(sha256(text));

/** A text's HMAC-SHA256, in base64url. */
export const signText = (text: string, secret: string) => toBase64Url(hmac(sha256, secret, text));

/** Compares signatures. It takes as long wherever they differ. */
export function isSame(ours: string, theirs: string): boolean {
  let difference = ours.length ^ theirs.length;
  for (let index = 0; index < ours.length; index++) difference |= ours.charCodeAt(index) ^ theirs.charCodeAt(index);
  return !difference;
}
