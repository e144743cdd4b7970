import type { ResponseHeaders } from 'halyard-flags/server';
import type { cookies } from 'next/headers.js';
import { parseSetCookie } from './cookies';

const isCookie = (name: string) => name === 'set-cookie';

/**
 * Holds back all headers but cookies until the response leaves. Next.js adds its own `Cache-Control`, or a route
 * handler's, only where there is none yet, and that one may be stricter than `private`.
 */
export function afterNextHeaders(headers: ResponseHeaders): ResponseHeaders {
  let isLeaving = false;
  const mayWrite = (name: string) => isLeaving || isCookie(name);
  return {
    get: headers.get,
    getSetCookie: headers.getSetCookie,
    set: (name, value) => void (mayWrite(name) && headers.set(name, value)),
    append: (name, value) => void (mayWrite(name) && headers.append(name, value)),
    delete: (name) => void (mayWrite(name) && headers.delete(name)),
    get sent() {
      return headers.sent;
    },
    beforeSend: (task) =>
      headers.beforeSend?.(() => {
        isLeaving = true;
        task();
      }),
  };
}

/** Sends cookies through the App Router's `cookies()`, and all else through `others`. A render has no jar to write to. */
export function withCookieJar(
  jar: Awaited<ReturnType<typeof cookies>> | undefined,
  others: ResponseHeaders = new Headers(),
): ResponseHeaders {
  function setCookie(header: string) {
    try {
      jar?.set(parseSetCookie(header));
    } catch {
      // The response has left, as in `after()`.
    }
  }
  return {
    get: (name) => others.get(name),
    getSetCookie: () => [],
    set: (name, value) => others.set(name, value),
    append: (name, value) => (isCookie(name) ? setCookie(value) : others.append(name, value)),
    delete: (name) => void (isCookie(name) || others.delete(name)),
    get sent() {
      return others.sent;
    },
    beforeSend: (task) => others.beforeSend?.(task),
  };
}
