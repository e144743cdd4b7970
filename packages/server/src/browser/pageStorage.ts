import { anonymousId, cookieStore, whenOpened, type ClientOptions, type FlagStorage } from 'halyard-flags';
import { hasConsent } from '../consent';
import { ID_COOKIE } from '../idCookie';
import type { CommonOptions, PageFlags } from '../page';

type StorageOption = NonNullable<ClientOptions['storage']>;
type Consent = NonNullable<PageFlags['consent']>;

/** What a client writes to its `storage`. A storage of the app's own may not list its keys. */
const OUR_KEYS = /^(halyard:v\d:|gbStickyBuckets__)/;
const FIXED_KEYS = ['halyard:v1:cache', 'halyard:v1:unleash-session-id'];

/** Text, as from an environment variable, is no storage and no consent. */
const isText = (value: unknown) => typeof value === 'string';

/** A sandboxed frame throws on any use of cookies or localStorage, and has stored nothing. */
function unlessBlocked<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch {
    return undefined;
  }
}

/** What the page and the browser's own `consent` say together. An old page from the browser's cache may be wrong. */
function consentOf(options: CommonOptions, page: PageFlags | undefined): Consent {
  if (!options.consent) return page?.consent ?? true;
  const headers = new Headers(unlessBlocked(() => ({ cookie: encodeHeader(document.cookie) })));
  const own = hasConsent(options, options.consent, { url: location.href, headers });
  return page?.consent === !own ? 'pending' : own;
}

/** `Headers` refuses characters beyond Latin-1, which a cookie may hold. */
const encodeHeader = (text: string) => text.replace(/[^ -~]+/g, encodeURIComponent);

/** Keeps the anonymous id of a page, and decides from consent whether it or anything else is stored. */
export function createPageStorage(options: CommonOptions & { storage?: ClientOptions['storage'] }) {
  const cookies = cookieStore(options.cookies);
  /** What the client stores in while there is consent. */
  let wanted: StorageOption = isText(options.storage) ? false : (options.storage ?? true);
  /** What the client has been told to store in. */
  let current: StorageOption = false;
  let consent: Consent | undefined;
  let id: string | undefined;
  /** The id that the server made up as consent was given, when this page had used its own. */
  let discardedId: string | undefined;

  /** Another tab may have withdrawn consent since this page learnt of it. */
  const mayStore = () => consentOf(options, undefined) === true;

  function storeId() {
    if (!current || !mayStore()) return;
    // A cookie from before `domain` was set belongs to this host alone, so it is moved.
    const stored = cookies.getItem(ID_COOKIE);
    if (stored && options.cookies?.domain) cookieStore({ ...options.cookies, domain: undefined }).removeItem(ID_COOKIE);
    // Writing it again would shorten, in Safari, the life of one that the server has set.
    const value = stored ?? id;
    if (value && cookies.getItem(ID_COOKIE) !== value) cookies.setItem(ID_COOKIE, value);
  }

  function deleteAll() {
    cookies.clear();
    unlessBlocked(() => {
      const storage = typeof wanted === 'object' ? wanted : localStorage;
      for (const key of [...FIXED_KEYS, ...Object.keys(storage)]) if (OUR_KEYS.test(key)) storage.removeItem(key);
    });
  }

  function setConsent(next: Consent) {
    if (next === false && consent !== false) whenOpened(deleteAll);
    consent = next;
    current = next === true && wanted;
    whenOpened(storeId);
  }

  /** Whether the page's id gives way to the one in use. Only a browser with a backend can evaluate for that. */
  const outranks = (page: PageFlags) =>
    !!options.backend && (page.consent === false || consent === false || page.anonymousId === discardedId);

  const idStorage: FlagStorage = {
    getItem: () => (id ??= cookies.getItem(ID_COOKIE) ?? undefined),
    setItem(_, value) {
      id = value;
      whenOpened(storeId);
    },
    removeItem() {},
  };

  return {
    idStorage,
    mayStore,
    /** The client's `storage`, as of now. */
    current: () => current,
    /** The id that this page uses, if it has one yet. */
    usedId: () => id,
    outranks,
    anonymousId: () => anonymousId({ storage: idStorage }),

    /** Takes what a page knows of the visitor. */
    applyPage(page: PageFlags | undefined) {
      const next = consentOf(options, page);
      // Without consent each request gets a new id, and the open page keeps its first.
      const keepsFirst = next === false || (page && outranks(page));
      id = keepsFirst ? (id ?? page?.anonymousId) : (page?.anonymousId ?? id);
      // A page that cannot know, or a site that does not ask, takes nothing back. The browser's own refusal does.
      const decides =
        typeof page?.consent === 'boolean' || !next || (consent === 'pending' && page?.consent !== 'pending');
      setConsent(decides ? next : (consent ?? next));
      if (!current || !page?.anonymousId || page.anonymousId === id) return;
      discardedId = page.anonymousId;
      cookies.setItem(ID_COOKIE, id!);
    },

    /** Takes what the app has said with `setStorage`. */
    choose(given: StorageOption = true) {
      const storage = !isText(given) && given;
      if (storage && (storage !== true || !wanted)) wanted = storage;
      setConsent(!!storage);
    },
  };
}
