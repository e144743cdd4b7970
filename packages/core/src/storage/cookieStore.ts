import type { RequestOptions } from '../contract/request';
import type { FlagStorage, StickyStore } from '../contract/stores';
import { documentsIn } from './cookieDocuments';
import { openJar, type CookieOptions } from './cookieJar';

/** What `cookieStore` returns: a store for `stickyBuckets`, and a storage for `anonymousId`. */
export interface CookieStore extends StickyStore, FlagStorage {
  /** The same store over one request's cookies. `forContext` calls this by itself. */
  forRequest(request: RequestOptions): CookieStore;
}

function storeOver(options: CookieOptions, request?: RequestOptions): CookieStore {
  const jar = openJar(options, request);
  const { getAssignments, saveAssignments } = documentsIn(jar);
  return {
    keptIn: 'cookies',
    getAssignments,
    saveAssignments,
    getItem: (name) => jar.read(name) ?? null,
    setItem: jar.write,
    removeItem: (name) => jar.write(name),
    forRequest: (next) => storeOver(options, next),
  };
}

/** Keeps sticky assignments and the anonymous id in cookies, in GrowthBook's format, for browser and server alike. */
export function cookieStore(options: CookieOptions = {}): CookieStore {
  for (const name of ['domain', 'path', 'sameSite'] as const) {
    if (/[^ -~]|;/.test(options[name] ?? '')) throw new TypeError(`A cookie's \`${name}\` must be ASCII with no ";".`);
  }
  return storeOver(options);
}
