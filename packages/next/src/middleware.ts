import type { FlagServer, RequestFlags, Visit } from 'halyard-flags/server';
import { NextResponse, type NextFetchEvent, type NextRequest } from 'next/server.js';
import { parseSetCookies } from './cookies';
import { destinationOf, forwardHeaders } from './forwarding';
import type { NextFlagsOptions } from './options';
import type { Precomputed } from './static/precomputed';
import { URL_HEADER, VISITOR_HEADER } from './wire';

type Outcome = Response | null | undefined | void;

/** An app's own middleware, as Next.js would call it. */
export type OwnMiddleware = (request: NextRequest, event: NextFetchEvent) => Outcome | PromiseLike<Outcome>;

/** What `withFlags` returns. */
export type FlagMiddleware = (request: NextRequest, event: NextFetchEvent) => Promise<NextResponse>;

/** Options of `withFlags`. */
export interface MiddlewareOptions {
  /** The static pages to serve by variant. The first whose `paths` match is used. Default: none. */
  precomputed?: readonly Precomputed[];
}

interface App {
  server: FlagServer;
  getFlags(request: NextRequest): Promise<RequestFlags>;
  options: NextFlagsOptions;
}

/** Makes the request look as the visitor's next one will, so that all code downstream finds the same id. */
function adoptCookies(request: NextRequest, visit: Visit) {
  const setCookies = visit.setCookies();
  if (!setCookies.length) return;
  for (const { name, value } of parseSetCookies(setCookies)) {
    if (value) request.cookies.set(name, value);
    else request.cookies.delete(name);
  }
  // That has spelled the app's own cookies anew.
  request.headers.set('cookie', visit.cookies);
}

export function createMiddleware(
  { server, getFlags, options: { Provider, keys } }: App,
  own: OwnMiddleware | undefined,
  { precomputed = [] }: MiddlewareOptions = {},
): FlagMiddleware {
  const routes = precomputed.map(({ routing }) => routing);
  const browserKeys = keys && [...new Set([...keys, ...routes.flatMap((route) => route.keys)])];

  /** Tells a static page's script who its visitor is. The app's own cookies stay, as of a renewed session. */
  async function describeVisitor(request: NextRequest, from: Response) {
    const headers = new Headers({ [VISITOR_HEADER]: '1', 'cache-control': 'private, no-store' });
    for (const cookie of from.headers.getSetCookie()) headers.append('set-cookie', cookie);
    return Response.json((await getFlags(request)).forPage(browserKeys), { headers });
  }

  async function respond(request: NextRequest, event: NextFetchEvent) {
    const given = (await own?.(request, event)) ?? NextResponse.next();
    // Its headers may be immutable, or shared by all requests.
    const response = new Response(given.body, given);
    const destination = destinationOf(request, response);
    if (!destination) return response;
    if (Provider && request.headers.has(VISITOR_HEADER)) return describeVisitor(request, response);

    forwardHeaders(request, response, { [URL_HEADER]: request.url });
    const route = routes.find(({ covers }) => covers(destination.pathname));
    route?.sendToVariant(request, response, destination, await getFlags(request));
    return response;
  }

  return async (request, event) => {
    const { pathname } = request.nextUrl;
    const hiding = routes.filter(({ hides }) => hides(pathname));
    if (hiding.length) {
      const answers = hiding.map(({ answerDirect }) => answerDirect(request));
      return answers.find(Boolean) ?? new NextResponse(null, { status: 404 });
    }
    if (pathname.startsWith('/_next/')) {
      const given = await own?.(request, event);
      return given ? new NextResponse(given.body, given) : NextResponse.next();
    }

    const visit = server.identify(request);
    adoptCookies(request, visit);
    const response = await respond(request, event);
    // By now this has the assignments that the app's own reads have made.
    const setCookies = visit.setCookies();
    for (const cookie of setCookies) response.headers.append('set-cookie', cookie);
    if (setCookies.length) response.headers.set('cache-control', 'private, no-store');
    // A `NextResponse` reads its cookies once, and would drop the later ones when the app sets another.
    return new NextResponse(response.body, response);
  };
}
