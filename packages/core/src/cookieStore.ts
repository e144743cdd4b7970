import { attempt } from './attempt';
import { decode, encodeName, encodeValue, readCookie } from './cookieJar';
import type { FlagStorage, RequestOptions, StickyDocument, StickyStore } from './options';
import { documentKey } from './sticky';

/** Attributes of the cookies that `cookieStore` writes. */
export interface CookieOptions {
  /** In seconds. Default: 180 days. */
  maxAge?: number;
  /** Default: the page's host alone. */
  domain?: string;
  /** Default: `/`. */
  path?: string;
  /** Default: `lax`. */
  sameSite?: 'lax' | 'strict' | 'none';
  /** Default: whether `sameSite` is `none`, or the page or request is on HTTPS. */
  secure?: boolean;
}

/** What `cookieStore` returns: a store for `stickyBuckets`, and a storage for `anonymousId`. */
export interface CookieStore extends StickyStore, FlagStorage {
  /** The same store over one request's cookies. `forContext` calls this by itself. */
  forRequest(request: RequestOptions): CookieStore;
}

/** Browsers drop a cookie whose name and value are longer. */
const MAX_BYTES = 4096;

/** Where cookies are read and written. */
interface Jar {
  read(name: string): string | undefined;
  write(name: string, value: string | undefined, header: string): void;
  url(): string | undefined;
}

const pageJar: Jar = {
  read: (name) => attempt(() => readCookie(globalThis.document?.cookie, name)),
  // A sandboxed frame throws on any use of cookies.
  write: (_name, _value, header) => attempt(() => globalThis.document && (document.cookie = header)),
  url: () => globalThis.location?.href,
};

function requestJar({ cookies, setCookie, url }: RequestOptions): Jar {
  const written = new Map<string, string | undefined>();
  return {
    read: (name) => (written.has(name) ? written.get(name) : readCookie(cookies, name)),
    write(name, value, header) {
      written.set(name, value);
      setCookie?.(header);
    },
    url: () => url,
  };
}

function storeOver(jar: Jar, options: CookieOptions): CookieStore {
  const { maxAge = 180 * 24 * 60 * 60, domain, path = '/', sameSite = 'lax' } = options;

  function write(name: string, value: string | undefined) {
    const pair = `${encodeName(name)}=${encodeValue(value ?? '')}`;
    if (pair.length > MAX_BYTES) {
      throw new Error(`A cookie would pass the limit of ${MAX_BYTES} bytes, so it keeps its earlier content.`);
    }
    const secure = options.secure ?? (sameSite === 'none' || jar.url()?.startsWith('https:'));
    const attributes = [
      `Max-Age=${value === undefined ? 0 : Math.floor(maxAge)}`,
      `Path=${path}`,
      domain && `Domain=${domain}`,
      `SameSite=${sameSite}`,
      secure && 'Secure',
    ];
    jar.write(name, value, [pair, ...attributes].filter(Boolean).join('; '));
  }

  return {
    getItem: (name) => jar.read(name) ?? null,
    setItem: write,
    removeItem: (name) => write(name, undefined),
    getAssignments(name, value) {
      const text = jar.read(documentKey(name, value)) ?? 'null';
      // GrowthBook's Express service escapes its values twice.
      return attempt(() => JSON.parse(text.startsWith('%') ? decode(text) : text) as StickyDocument | null);
    },
    saveAssignments: (saved) => write(documentKey(saved.attributeName, saved.attributeValue), JSON.stringify(saved)),
    forRequest: (request) => storeOver(requestJar(request), options),
  };
}

/** Keeps sticky assignments and the anonymous id in cookies, in GrowthBook's format, for browser and server alike. */
export function cookieStore(options: CookieOptions = {}): CookieStore {
  for (const name of ['domain', 'path', 'sameSite'] as const) {
    if (/[^ -~]|;/.test(options[name] ?? '')) throw new TypeError(`A cookie's \`${name}\` must be ASCII with no ";".`);
  }
  return storeOver(pageJar, options);
}
