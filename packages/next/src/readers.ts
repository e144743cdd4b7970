import type { FlagServer, RequestFlags } from 'halyard-flags/server';
import { cookies, headers } from 'next/headers.js';
import * as nextServer from 'next/server.js';
import { NextRequest } from 'next/server.js';
import * as React from 'react';
import { parseSetCookies } from './cookies';
import { newer } from './newer';
import { fromNode, type NodeExchange } from './nodeRequest';
import type { NextFlagsOptions } from './options';
import { URL_HEADER } from './wire';

// The Pages Router may run on React 18, which has no `cache`.
const ofThisRender = newer(React, 'cache')?.(() => ({}));

/** An object that is the same for one render of Server Components. Outside a render `cache` remembers nothing. */
function currentRender() {
  const render = ofThisRender?.();
  return render === ofThisRender?.() ? render : undefined;
}

const NO_MIDDLEWARE =
  'A page read flags for a new visitor, but cannot set their cookie, so each request will get another anonymous id. ' +
  "Export `withFlags()` from the app's proxy or middleware file, and let its matcher cover the page.";

/** Finds the flags of the current request, wherever Next.js runs the app's code. */
export function createReaders(server: FlagServer, { context }: NextFlagsOptions, complain: (message: string) => void) {
  const read = (request: NextRequest, scope: object, sendCookies?: (headers: string[]) => void) =>
    server.forRequest(request, {
      scope,
      sendCookies,
      context: context && (({ anonymousId }) => context({ request, anonymousId })),
    });

  async function inAppRouter() {
    // The render that follows a Server Action has the same request, but may be for the user who has just signed in.
    const render = currentRender();
    // A prefetch may be a prerender that has the cookies. It forbids reading the clock, and is shown minutes later.
    if (process.env.__NEXT_CACHE_COMPONENTS && render) await newer(nextServer, 'connection')?.();
    const [incoming, jar] = await Promise.all([headers(), cookies()]);
    // That is what `force-static` gives. Such a page is everybody's.
    if (incoming.keys().next().done) return server.prerender();

    const copy = new Headers([...incoming]);
    const pairs = jar.getAll().map(({ name, value }) => `${name}=${encodeURIComponent(value)}`);
    copy.set('cookie', pairs.join('; '));
    const request = requestAt(incoming.get(URL_HEADER) ?? '/', copy);
    if (!render) return read(request, incoming, (setCookies) => addCookies(jar, setCookies));
    const flags = await read(request, render);
    if (!incoming.has(URL_HEADER) && flags.setCookies().length) complain(NO_MIDDLEWARE);
    return flags;
  }

  async function inPagesRouter(exchange: NodeExchange) {
    const { req, res } = exchange;
    const { url, headers: copy } = fromNode(exchange);
    return read(
      requestAt(url, copy),
      req,
      (setCookies) => res.headersSent || res.appendHeader('set-cookie', setCookies),
    );
  }

  return (source?: Request | NodeExchange): Promise<RequestFlags> => {
    if (source === undefined) return inAppRouter();
    if (isWebRequest(source)) return read(asNextRequest(source), source);
    if (source?.req && source.res) return inPagesRouter(source);
    throw new TypeError("`getFlags` takes nothing, a web `Request`, or the Pages Router's `{ req, res }`.");
  };
}

function addCookies(jar: Awaited<ReturnType<typeof cookies>>, setCookies: string[]) {
  try {
    for (const cookie of parseSetCookies(setCookies)) jar.set(cookie);
  } catch {
    // The response has left, as in `after()`.
  }
}

const isWebRequest = (source: unknown): source is Request =>
  typeof (source as Partial<Request> | null)?.headers?.get === 'function';

const asNextRequest = (request: Request) =>
  'nextUrl' in request ? (request as NextRequest) : requestAt(request.url, request.headers);

/** A request for an address that may be relative, or garbled by the visitor. */
function requestAt(address: string, headers: Headers) {
  const protocol = headers.get('x-forwarded-proto')?.startsWith('https') ? 'https' : 'http';
  const origin = address.startsWith('/') ? `${protocol}://${headers.get('host') ?? 'localhost'}` : '';
  try {
    return new NextRequest(origin + address, { headers });
  } catch {
    return new NextRequest(`${protocol}://localhost`, { headers });
  }
}
