// Next.js gives a route handler's code no way to its response's headers, and hides from the app which requests are
// prefetches. Node announces each request on a diagnostics channel, with its response, before Next.js sees it.
import { everywhere, type NodeRequest, type NodeResponse } from 'halyard-flags/server';
import { URL_HEADER } from './wire';

/** Node's own view of the request that is being served. */
interface NodeExchange {
  request: NodeRequest;
  response: NodeResponse;
  isPrefetch: boolean;
  /** The real path, if the request came with the header in which the middleware hands on the address. */
  pathDespiteHeader: string | undefined;
}

function followRequests() {
  // The edge runtime has no such modules, and Next.js warns of code that names Node's API there.
  const node = process.env.NEXT_RUNTIME === 'edge' ? undefined : globalThis.process;
  if (!node?.getBuiltinModule) return { getStore: () => undefined };
  const storage = new (node.getBuiltinModule('node:async_hooks').AsyncLocalStorage)<NodeExchange>();
  node.getBuiltinModule('node:diagnostics_channel').subscribe('http.server.request.start', (message) => {
    const { request, response } = message as NodeExchange;
    // Next.js changes the request's address and headers as it routes.
    const isPrefetch = 'next-router-prefetch' in request.headers;
    const pathDespiteHeader = URL_HEADER in request.headers ? request.url : undefined;
    storage.enterWith({ request, response, isPrefetch, pathDespiteHeader });
  });
  return storage;
}

/** Knows each request from the first call on. `getStore()` gives the current one, except on the edge runtime. */
export const nodeExchanges = (): { getStore(): NodeExchange | undefined } =>
  everywhere('nodeExchanges', followRequests);

/** The current request's `purpose`, as far as Next.js has hidden it. */
export const hiddenPurpose = () => (nodeExchanges().getStore()?.isPrefetch ? 'prefetch' : undefined);
