import type { FlagStorage } from '../contract/stores';
import { openStorage } from './storage';

/** Options of `anonymousId`. */
export interface AnonymousIdOptions {
  /** Where the id is kept; with `false`, or where storage fails, each call gives a new one. Default: localStorage. */
  storage?: FlagStorage | boolean;
  /** The id to store if there is none yet, such as one used before consent. Default: a random one. */
  initial?: string;
}

const KEY = 'halyard:v1:anonymous-id';

// `crypto.randomUUID` is missing on insecure pages, and `crypto` itself in React Native. The id is no secret.
function randomId() {
  const bytes = new Uint8Array(16).map(() => Math.random() * 256);
  globalThis.crypto?.getRandomValues(bytes);
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** A stored random id, for bucketing before login. */
export function anonymousId({ storage, initial }: AnonymousIdOptions = {}): string {
  const opened = openStorage(storage);
  const stored = opened?.getItem(KEY);
  if (stored) return stored;
  const id = initial || randomId();
  opened?.setItem(KEY, id);
  return id;
}
