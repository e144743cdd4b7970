import {
  fromNode,
  type ExchangeOptions,
  type FlagServer,
  type NodeRequest,
  type NodeResponse,
  type RequestFlags,
} from 'halyard-flags/server';
import { cookies, headers } from 'next/headers.js';
import * as nextServer from 'next/server.js';
import { NextRequest } from 'next/server.js';
import * as React from 'react';
import { newer } from './newer';
import { hiddenPurpose, nodeExchanges } from './nodeExchange';
import { afterNextHeaders, withCookieJar } from './responseHeaders';
import { isStaticExport, URL_HEADER } from './wire';

/** The context of `getServerSideProps`, or an API route's request and response. */
export interface PagesRouterContext {
  req: NodeRequest;
  res: NodeResponse;
  /** The page's address, also while `req.url` is that of its data. */
  resolvedUrl?: string | undefined;
}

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

const isWebRequest = (source: unknown): source is Request =>
  typeof (source as Partial<Request> | null)?.headers?.get === 'function';

/** Node's view of the request with these headers. The cookies make sure that it is no other visitor's. */
function inNode(sent: Pick<Headers, 'get'>) {
  const node = nodeExchanges().getStore();
  if (!node || (node.request.headers.cookie ?? '') !== (sent.get('cookie') ?? '')) return undefined;
  return { ...node, responseHeaders: afterNextHeaders(fromNode({ headers: {} }, node.response).responseHeaders) };
}

/**
 * The address of the App Router's request. Where the middleware does not run, a visitor can send its header too. So
 * only the path is taken from that, and it gives way to the real path where Node tells it.
 */
function addressOf(sent: Headers) {
  const claimed = sent.get(URL_HEADER) ?? '';
  const path = nodeExchanges().getStore()?.pathDespiteHeader ?? claimed.replace(/^https?:\/\/[^/]*/, '');
  const protocol = claimed.startsWith('https:') ? 'https' : 'http';
  const url = new URL(`${protocol}://localhost${path.startsWith('/') ? path : '/'}`);
  if (url.searchParams.has('_rsc')) url.searchParams.delete('_rsc');
  // This ignores what is no host.
  url.host = sent.get('host') ?? '';
  return url;
}

/** Finds the flags of the current request, wherever Next.js runs the app's code. */
export function createReaders(server: FlagServer, complain: (message: string) => void) {
  const readers = new WeakMap<object, Promise<RequestFlags>>();
  /** The requests that `withFlags` is serving. It writes their responses' headers itself. */
  const inMiddleware = new WeakSet<Request>();

  /** `scope` belongs to one request, and gives it one reader. */
  function read(scope: object, describe: () => [NextRequest, ExchangeOptions]) {
    if (!readers.has(scope)) {
      const [request, exchange] = describe();
      readers.set(scope, server.forRequest(request, { ...exchange, purpose: hiddenPurpose() }));
    }
    return readers.get(scope)!;
  }

  async function inAppRouter() {
    if (isStaticExport()) return server.prerender();
    // The render that follows a Server Action has the same request, but may be for the user who has just signed in.
    const render = currentRender();
    // A prefetch may be a prerender that has the cookies. It forbids reading the clock, and is shown minutes later.
    if (process.env.__NEXT_CACHE_COMPONENTS && render) await newer(nextServer, 'connection')?.();
    const [incoming, jar] = await Promise.all([headers(), cookies()]);
    // That is what `force-static` gives. Such a page is everybody's.
    if (incoming.keys().next().done) return server.prerender();

    let canSetCookies = true;
    const flags = await read(render ?? incoming, () => {
      const copy = new Headers([...incoming]);
      const pairs = jar.getAll().map(({ name, value }) => `${name}=${encodeURIComponent(value)}`);
      copy.set('cookie', pairs.join('; '));
      const node = inNode(incoming);
      // A Server Action's cookies replace those on Node's response, and make Next.js render the page again. The engine
      // renews the id for a GET alone, so no other request is called one.
      const isGet = node?.request.method === 'GET' && !node.response.headersSent;
      canSetCookies = isGet || !render;
      const request = new NextRequest(addressOf(copy), { method: isGet ? 'GET' : 'POST', headers: copy });
      const others = node?.responseHeaders;
      return [request, { responseHeaders: isGet ? others : withCookieJar(render ? undefined : jar, others) }];
    });
    if (!canSetCookies && !incoming.has(URL_HEADER) && flags.setCookies().length) complain(NO_MIDDLEWARE);
    return flags;
  }

  const ofWebRequest = (request: Request) =>
    read(request, () => [
      'nextUrl' in request
        ? (request as NextRequest)
        : new NextRequest(request.url, { method: request.method, headers: request.headers }),
      { responseHeaders: inMiddleware.has(request) ? undefined : inNode(request.headers)?.responseHeaders },
    ]);

  const inPagesRouter = ({ req, res, resolvedUrl }: PagesRouterContext) =>
    read(req, () => {
      const { method, url, headers: sent, socket } = req;
      const { request, responseHeaders } = fromNode({ method, url: resolvedUrl ?? url, headers: sent, socket }, res);
      return [
        new NextRequest(request.url, { method: request.method, headers: request.headers }),
        { responseHeaders: afterNextHeaders(responseHeaders) },
      ];
    });

  function getFlags(source?: Request | PagesRouterContext): Promise<RequestFlags> {
    if (source === undefined) return inAppRouter();
    if (isWebRequest(source)) return ofWebRequest(source);
    if (source?.req && source.res) return inPagesRouter(source);
    throw new TypeError("`getFlags` takes nothing, a web `Request`, or the Pages Router's `{ req, res }`.");
  }

  return { getFlags, inMiddleware, readerOf: (request: Request) => readers.get(request) };
}

export type Readers = ReturnType<typeof createReaders>;
