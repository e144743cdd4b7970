import type { RequestOptions } from '../contract/request';
import { attempt } from '../support/attempt';
import { encodeName, encodeValue, parseCookies, sizeOf, type Cookie } from './cookieText';

/** Attributes of the cookies that `cookieStore` writes. */
export interface CookieOptions {
  /** In seconds. Default: 180 days. */
  maxAge?: number | undefined;
  /** Default: the page's host alone. */
  domain?: string | undefined;
  /** Default: `/`. */
  path?: string | undefined;
  /** Default: `lax`. */
  sameSite?: 'lax' | 'strict' | 'none' | undefined;
  /** Default: whether `sameSite` is `none`, or the page or request is on HTTPS. */
  secure?: boolean | undefined;
}

/** The cookies of the page, or of one request. */
export interface Jar {
  readonly isOfPage: boolean;
  /** The cookies as the visitor's next request will have them. */
  list(): readonly Cookie[];
  /** Without a value, deletes the cookie. It throws if browsers would drop the cookie. */
  write(name: string, value?: string): void;
  /** The bytes of `Set-Cookie` headers that the response needs so far. A page sends none. */
  responseSize(): number;
}

/** Browsers drop a cookie whose name and value are longer. */
const MAX_BYTES = 4096;

/** A header cannot hold other characters, and a browser never sends them in a name that we wrote. */
const isToken = (spelling: string) => /^[!-~]+$/.test(spelling);

/** Opens a request's cookies, or without one the page's. */
export function openJar(options: CookieOptions, request?: RequestOptions): Jar {
  const { maxAge = 180 * 24 * 60 * 60, domain, path = '/', sameSite = 'lax' } = options;
  const headerSizes = new Map<string, number>();
  let parsed: Cookie[] | undefined;
  let pageText: string | undefined;

  function list() {
    if (request) return (parsed ??= parseCookies(request.cookies));
    // A sandboxed frame throws on any use of cookies.
    const text = attempt(() => globalThis.document?.cookie);
    if (!parsed || text !== pageText) parsed = parseCookies((pageText = text));
    return parsed;
  }

  function send(spelling: string, text: string | undefined, forDomain: string | undefined) {
    const url = request ? request.url : globalThis.location?.href;
    const secure = options.secure ?? (sameSite === 'none' || url?.startsWith('https:'));
    const parts = [
      `${spelling}=${text ?? ''}`,
      `Max-Age=${text === undefined ? 0 : Math.floor(maxAge)}`,
      `Path=${path}`,
      forDomain && `Domain=${forDomain}`,
      `SameSite=${sameSite}`,
      secure && 'Secure',
    ];
    const header = parts.filter(Boolean).join('; ');
    if (!request) return void attempt(() => globalThis.document && (document.cookie = header));
    headerSizes.set(`${spelling};${forDomain}`, `set-cookie: ${header}\r\n`.length);
    request.setCookie?.(header);
  }

  function write(name: string, value?: string) {
    const spelling = encodeName(name);
    const text = value && encodeValue(value);
    const size = sizeOf(spelling, text ?? '');
    if (size > MAX_BYTES) {
      throw new Error(`A cookie would pass the limit of ${MAX_BYTES} bytes, so it keeps its earlier content.`);
    }
    const cookies = list();
    // A browser keeps a cookie from before `domain` was set, or with another spelling, beside the new one and sends it first.
    for (const earlier of cookies) {
      if (earlier.name !== name || !isToken(earlier.spelling)) continue;
      if (domain) send(earlier.spelling, undefined, undefined);
      if (earlier.spelling !== spelling) send(earlier.spelling, undefined, domain);
    }
    send(spelling, text, domain);
    if (!request) return;
    parsed = cookies.filter((cookie) => cookie.name !== name);
    if (text !== undefined) parsed.push({ name, text, spelling, size });
  }

  return {
    isOfPage: !request,
    list,
    write,
    responseSize: () => [...headerSizes.values()].reduce((sum, size) => sum + size, 0),
  };
}
