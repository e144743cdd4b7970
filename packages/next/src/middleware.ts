import type { ExchangeOptions, FlagServer } from 'halyard-flags/server';
import { NextRequest, NextResponse, type NextFetchEvent } from 'next/server.js';
import { destinationOf, forwardHeaders, redirectWithin, replaceCookies } from './forwarding';
import { hiddenPurpose } from './nodeExchange';
import type { NextFlagsOptions } from './options';
import type { Readers } from './readers';
import type { Precomputed } from './static/precomputed';
import { URL_HEADER, type VisitorAnswer } from './wire';

type Outcome = Response | null | undefined | void;

/** An app's own middleware, as Next.js would call it. */
export type OwnMiddleware = (request: NextRequest, event: NextFetchEvent) => Outcome | PromiseLike<Outcome>;

/** What `withFlags` returns. */
export type FlagMiddleware = (request: NextRequest, event: NextFetchEvent) => Promise<NextResponse>;

/** Options of `withFlags`. */
export interface MiddlewareOptions {
  /** The static pages to serve by variant. The first whose `paths` match is used. Default: none. */
  precomputed?: readonly Precomputed[] | undefined;
}

interface App {
  server: FlagServer;
  readers: Readers;
  options: NextFlagsOptions;
}

export function createMiddleware(
  { server, readers, options: { Provider, keys, context } }: App,
  own: OwnMiddleware | undefined,
  { precomputed = [] }: MiddlewareOptions = {},
): FlagMiddleware {
  const routes = precomputed.map(({ routing }) => routing);
  // Anybody may ask, and nothing here shows whether the browser could fetch every flag anyway. So none is given unlisted.
  const browserKeys = keys === 'all' ? undefined : [...(keys ?? []), ...routes.flatMap((route) => route.keys)];

  /**
   * Lets the engine see whether `context` uses a new visitor's id. It runs ahead of the app's middleware here, and may
   * need what only a page has, so a failure is no news.
   */
  const probeContext: ExchangeOptions['context'] = async (visitor) => {
    try {
      return await context?.(visitor as typeof visitor & { request: NextRequest });
    } catch {
      return null;
    }
  };

  /** Tells a static page's script who its visitor is. The app's own cookies stay, as of a renewed session. */
  async function answerVisitor(request: NextRequest, from: Response) {
    const answer = Provider && (await server.answerVisitor(request, { keys: browserKeys }));
    if (!answer) return undefined;
    for (const cookie of from.headers.getSetCookie()) answer.headers.append('set-cookie', cookie);
    if (context) return answer;
    const page = (await answer.json()) as VisitorAnswer;
    return Response.json({ ...page, alwaysAnonymous: true }, { headers: answer.headers });
  }

  /** Whether a prefetch has read an experiment. The router must ask again on a click, or that would never count. */
  async function owesExposure(request: NextRequest) {
    const flags = hiddenPurpose() && (await readers.readerOf(request));
    return flags?.dehydrate(flags.keys()).shown?.length;
  }

  async function respond(request: NextRequest, event: NextFetchEvent) {
    const given = (await own?.(request, event)) ?? NextResponse.next();
    // Its headers may be immutable, or shared by all requests.
    const response = new Response(given.body, given);
    if (await owesExposure(request)) return new Response(null, { status: 204, headers: onlyCookies(response) });
    const destination = destinationOf(request, response);
    if (!destination) return response;
    const answer = await answerVisitor(request, response);
    if (answer) return answer;

    forwardHeaders(request, response, { [URL_HEADER]: request.url });
    const route = routes.find(({ covers }) => covers(destination.pathname));
    route?.sendToVariant(request, response, destination, await readers.getFlags(request));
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

    // A copy, so that the app's own reads get the user as its middleware leaves the request.
    const arrived = new NextRequest(request.url, { method: request.method, headers: request.headers });
    const exchange = { context: context && probeContext, purpose: hiddenPurpose() } satisfies ExchangeOptions;
    const redirect = server.intercept(arrived, exchange);
    if (redirect) return redirectWithin(request, redirect);

    replaceCookies(request, await server.forward(arrived, exchange));
    readers.inMiddleware.add(request);
    const response = await respond(request, event);
    const { headers } = response;
    const hadCacheControl = headers.has('cache-control');
    server.applyTo(arrived, headers);
    server.applyTo(request, headers);
    // This header takes the place of the page's own, which may forbid storing.
    if (!hadCacheControl && headers.get('cache-control') === 'private') headers.append('cache-control', 'no-store');
    // The Pages Router would keep this outcome for later navigations, when the user may be another.
    if (readers.readerOf(request)) headers.set('x-middleware-cache', 'no-cache');
    // A `NextResponse` reads its cookies once, and would drop the later ones when the app sets another.
    return new NextResponse(response.body, response);
  };
}

const onlyCookies = ({ headers }: Response) =>
  headers.getSetCookie().map((cookie): [string, string] => ['set-cookie', cookie]);
