import type { RequestOptions } from '../contract/request';
import { attempt } from '../support/attempt';
import { encodeName, encodeValue, readCookie } from './cookieText';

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

/** The cookies of the page, or of one request. */
export interface Jar {
  read(name: string): string | undefined;
  /** The `Set-Cookie` header that `write` would send. It throws if browsers would drop the cookie. */
  headerFor(name: string, value?: string): string;
  /** Without a value, deletes the cookie. */
  write(name: string, value?: string): void;
  /** How many bytes of headers the request has been given. A page sends none. */
  sent(): number;
}

/** Browsers drop a cookie whose name and value are longer. */
const MAX_BYTES = 4096;

/** Opens a request's cookies, or without one the page's. */
export function openJar(options: CookieOptions, request?: RequestOptions): Jar {
  const { maxAge = 180 * 24 * 60 * 60, domain, path = '/', sameSite = 'lax' } = options;
  const written = new Map<string, string | undefined>();
  let sent = 0;

  function headerFor(name: string, value?: string) {
    const pair = `${encodeName(name)}=${encodeValue(value ?? '')}`;
    if (pair.length > MAX_BYTES) {
      throw new Error(`A cookie would pass the limit of ${MAX_BYTES} bytes, so it keeps its earlier content.`);
    }
    const url = request ? request.url : globalThis.location?.href;
    const secure = options.secure ?? (sameSite === 'none' || url?.startsWith('https:'));
    const attributes = [
      `Max-Age=${value === undefined ? 0 : Math.floor(maxAge)}`,
      `Path=${path}`,
      domain && `Domain=${domain}`,
      `SameSite=${sameSite}`,
      secure && 'Secure',
    ];
    return [pair, ...attributes].filter(Boolean).join('; ');
  }

  // A sandboxed frame throws on any use of cookies.
  return {
    headerFor,
    sent: () => sent,
    read: (name) =>
      written.has(name)
        ? written.get(name)
        : attempt(() => readCookie(request ? request.cookies : globalThis.document?.cookie, name)),
    write(name, value) {
      const header = headerFor(name, value);
      if (!request) return void attempt(() => globalThis.document && (document.cookie = header));
      written.set(name, value);
      sent += header.length;
      request.setCookie?.(header);
    },
  };
}
