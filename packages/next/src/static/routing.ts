import type { FlagReader } from 'halyard-flags';
import { NextResponse, type NextRequest } from 'next/server.js';
import { forwardHeaders, rewriteTo } from '../forwarding';
import { nodeExchanges } from '../nodeExchange';
import { isPass, passOf, readCode } from './code';
import type { Settings } from './options';
import { covers, hides, splitVariantPath } from './paths';
import { visitorCode } from './variants';

/**
 * A server that listens on 127.0.0.1 takes its own rewrites for another site's, so they reach the middleware again.
 * This header tells them from a visitor who asks for a variant by its path.
 */
const PASS_HEADER = 'x-halyard-pass';

/** Next.js would let a CDN keep one variant under the address that all of them share. */
function keepPrivate<R extends Response>(response: R) {
  response.headers.set('cache-control', 'private, no-cache');
  return response;
}

/** @internal */
export type Routing = ReturnType<typeof createRouting>;

/** The middleware's part in serving one set of static pages. */
export const createRouting = (settings: Settings, complain: (message: string) => void) => ({
  keys: settings.keys,
  covers: (path: string) => covers(settings, path),
  hides: (path: string) => hides(settings, path),

  /**
   * Answers a request for a variant's own path, if the code is one of these pages'. Serving it would let visitors
   * choose, and skip the app's middleware. It is no 404, because the Pages Router prefetches such paths.
   */
  answerDirect({ headers, nextUrl }: NextRequest) {
    if (isPass(settings, headers.get(PASS_HEADER) ?? '')) return keepPrivate(NextResponse.next());
    const { code, path } = splitVariantPath(settings, nextUrl.pathname);
    if (!readCode(settings, code) || !covers(settings, path)) return undefined;
    const address = nextUrl.clone();
    address.pathname = path;
    return NextResponse.redirect(address);
  },

  /** Changes a response that lets the request go on to `destination`, so that it goes to the visitor's variant. */
  sendToVariant(request: NextRequest, response: Response, destination: URL, flags: FlagReader) {
    const path = destination.pathname === '/' ? '' : destination.pathname;
    destination.pathname = `${settings.base}/${visitorCode(settings, flags, complain)}${path}`;
    // Next.js hides this parameter, and on 127.0.0.1 loses an empty one, which a Server Action's redirect has. It would
    // then redirect to the variant's own path for ever.
    const query = new URLSearchParams(nodeExchanges().getStore()?.request.url?.split('?')[1]);
    if (query.get('_rsc') === '') destination.searchParams.set('_rsc', '');
    rewriteTo(response, destination);
    forwardHeaders(request, response, { [PASS_HEADER]: passOf(settings) });
    keepPrivate(response);
  },
});
