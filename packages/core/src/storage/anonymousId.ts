import type { FlagStorage } from '../contract/stores';
import { attempt } from '../support/attempt';
import { isPrerendering, whenOpened } from '../support/prerendering';
import { ID_KEY, openStorage } from './storage';

/** Options of `anonymousId`. */
export interface AnonymousIdOptions {
  /** Where the id is kept; with `false` each call gives a new one. Default: localStorage, or where that is blocked the page's memory. */
  storage?: FlagStorage | boolean | undefined;
  /** The id to store if there is none yet, such as one used before consent. Default: a random one. */
  initial?: string | undefined;
}

// `crypto.randomUUID` is missing on insecure pages, and `crypto` itself in React Native. The id is no secret.
function randomId() {
  const bytes = new Uint8Array(16).map(() => Math.random() * 256);
  globalThis.crypto?.getRandomValues(bytes);
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** The id that this page could not store, and the last that it gave the app. A server has no page, and keeps neither. */
const page: { unstored?: string; given?: string } = {};

function idIn(storage: FlagStorage | undefined, initial: string | undefined) {
  const stored = storage?.getItem(ID_KEY);
  if (stored) return stored;
  const id = initial || randomId();
  // While a page waits to be opened, another may store an id.
  whenOpened(() => storage?.getItem(ID_KEY) || storage?.setItem(ID_KEY, id));
  return id;
}

/** The id that the browser has, without making one. */
export const storedId = (storage: FlagStorage | undefined) =>
  attempt(() => storage?.getItem(ID_KEY)) ?? page.unstored ?? page.given;

/** The browser's id. Where the storage cannot keep it, it lasts as long as the page. */
export function idOfPage(storage: FlagStorage | undefined, initial?: string) {
  const id = idIn(storage, initial || page.unstored);
  if (globalThis.window) page.unstored = storage?.getItem(ID_KEY) ? undefined : id;
  return id;
}

/** A stored random id, for bucketing before login. */
export function anonymousId({ storage = true, initial }: AnonymousIdOptions = {}): string {
  const opened = openStorage(storage);
  const needsMemory = storage === true || (storage && (!opened || isPrerendering()));
  const id = (needsMemory ? idOfPage : idIn)(opened, initial);
  if (globalThis.window) page.given = id;
  return id;
}
