// A middleware's response tells Next.js in headers how the request goes on. `NextResponse` writes them only as it
// creates a response, and this changes one that the app has made.
import { NextRequest, NextResponse } from 'next/server.js';

const NEXT = 'x-middleware-next';
const REWRITE = 'x-middleware-rewrite';
const FORWARDED_NAMES = 'x-middleware-override-headers';
const FORWARDED = 'x-middleware-request-';

/** The address in this app at which the request goes on. It has none after a redirect, an answer or a proxying. */
export function destinationOf({ nextUrl }: NextRequest, { headers }: Response) {
  const rewritten = headers.get(REWRITE);
  if (!rewritten && !headers.has(NEXT)) return undefined;
  const destination = nextUrl.clone();
  if (rewritten) destination.href = new URL(rewritten, nextUrl.href).href;
  return destination.origin === nextUrl.origin ? destination : undefined;
}

export function rewriteTo({ headers }: Response, destination: URL) {
  headers.delete(NEXT);
  headers.set(REWRITE, destination.toString());
}

/**
 * A redirect to a path of this app. Next.js takes only an absolute address, and makes it relative again. Before version
 * 16 it fails to for a server on 127.0.0.1, which it calls localhost, and sends the browser there without its cookies.
 * An address with a scheme but no host passes for absolute, and is then resolved against the server's true one.
 */
export function redirectWithin({ url }: NextRequest, redirect: Response) {
  const path = redirect.headers.get('location')!;
  const address = new URL(path, url);
  const response = NextResponse.redirect(address, redirect);
  if (address.hostname === 'localhost') response.headers.set('location', `${address.protocol}/.${path}`);
  return response;
}

/** Adds to the request headers that the response hands on: those that the app has chosen, or else the request's. */
export function forwardHeaders(request: NextRequest, { headers }: Response, added: Record<string, string>) {
  const chosen = headers.get(FORWARDED_NAMES)?.split(',').filter(Boolean);
  const forwarded = new Headers(chosen?.map((name) => [name, headers.get(FORWARDED + name) ?? '']) ?? request.headers);
  for (const [name, value] of Object.entries(added)) forwarded.set(name, value);
  NextResponse.next({ request: { headers: forwarded } }).headers.forEach((value, name) => {
    if (name !== NEXT) headers.set(name, value);
  });
}

/** Gives the request another `Cookie` header, so that the app's middleware and all code behind it find the same id. */
export function replaceCookies(request: NextRequest, header: string) {
  if (header === (request.headers.get('cookie') ?? '')) return;
  request.cookies.clear();
  for (const { name, value } of new NextRequest(request.url, { headers: { cookie: header } }).cookies.getAll()) {
    request.cookies.set(name, value);
  }
  // `cookies.set` re-encodes the whole header, so restore the original.
  request.headers.set('cookie', header);
}
