import type { Attributes } from '../contract/backend';
import type { RequestOptions } from '../contract/request';
import type { FlagStorage, StickyDocument, StickyStore } from '../contract/stores';
import { BUDGET, deleteCookies, makeRoom, otherUnits, storeOrder, unitsByUse } from './cookieBudget';
import { readDocument, writeDocument } from './cookieDocuments';
import { hashOf, RECENT_UNITS, unitOf } from './cookieFormat';
import { openJar, type CookieOptions } from './cookieJar';
import { findCookie } from './cookieText';
import { documentKey } from './documents';

/** What `cookieStore` returns: a store for `stickyBuckets`, and a storage for `anonymousId`. */
export interface CookieStore extends StickyStore, FlagStorage {
  /** The same store over one request's cookies. `forContext` calls this by itself. */
  forRequest(request: RequestOptions): CookieStore;
  /** @internal Deletes the anonymous id and all sticky assignments. */
  clear(): void;
}

const FULL =
  `The flags' cookies have reached their budget of ${BUDGET} bytes, so a new sticky assignment is not stored. ` +
  'Give `stickyBuckets` a store of your own.';

/** Any of the user's attributes may be one that an experiment hashes. */
const unitsOf = (attributes: Attributes = {}) =>
  Object.entries(attributes).flatMap(([name, value]) =>
    typeof value === 'string' || typeof value === 'number' ? documentKey(name, `${value}`) : [],
  );

function storeOver(options: CookieOptions, onFull: () => void, request?: RequestOptions): CookieStore {
  const jar = openJar(options, request);

  return {
    keptIn: 'cookies',
    forRequest: (next) => storeOver(options, onFull, next),
    getAssignments: (name, value) => readDocument(jar, name, value),

    saveAssignments(
      document: StickyDocument,
      experiments?: () => ReadonlySet<string> | undefined,
      attributes?: Attributes,
    ) {
      let running: ReadonlySet<string> | undefined;
      const hasEnded = (key: string) => (running ??= experiments?.())?.has(key.replace(/__\d+$/, '')) === false;
      if (!writeDocument(jar, document, { hasEnded, units: unitsOf(attributes) })) onFull();
    },

    markUsed(name, value, attributes) {
      const unit = hashOf(documentKey(name, value));
      const units = unitsByUse(jar);
      const current = unitsOf(attributes).map(hashOf);
      // The order among one user's units does not matter, so it costs a cookie only when the user has changed.
      const isBehind = units.slice(0, Math.max(units.indexOf(unit), 0)).some((other) => !current.includes(other));
      // Other cookies of ours may have passed the budget. Only here is it known whose assignments must stay.
      makeRoom(jar, 0, otherUnits(jar, [unit, ...current]));
      if (isBehind || unitsByUse(jar).length < units.length) storeOrder(jar, unit);
    },

    getItem: (name) => findCookie(jar.list(), name) ?? null,
    removeItem: (name) => jar.write(name),
    setItem: (name, value) => jar.write(name, value),

    clear() {
      // The id goes first, since one response may not hold all deletions.
      const items = jar.list().filter(({ name }) => name === RECENT_UNITS || name.startsWith('halyard:v1:'));
      deleteCookies(jar, [...items, ...jar.list().filter(unitOf)]);
    },
  };
}

/** Keeps sticky assignments and the anonymous id in cookies, for browser and server alike. It reads GrowthBook's too. */
export function cookieStore(options: CookieOptions = {}): CookieStore {
  for (const name of ['domain', 'path', 'sameSite'] as const) {
    if (/[^ -~]|;/.test(options[name] ?? '')) throw new TypeError(`A cookie's \`${name}\` must be ASCII with no ";".`);
  }
  let wasFull = false;
  // The client logs what its store throws. Once is enough, for all requests.
  return storeOver(options, () => {
    if (wasFull) return;
    wasFull = true;
    throw new Error(FULL);
  });
}
