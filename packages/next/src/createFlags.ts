import { createFlagServer, type FlagServerOptions, type RequestFlags } from 'halyard-flags/server';
import { createComponents, type FlagComponents } from './components';
import { detached } from './detached';
import { createMiddleware, type FlagMiddleware, type MiddlewareOptions, type OwnMiddleware } from './middleware';
import { nodeExchanges } from './nodeExchange';
import { createComplaints, type NextFlagsOptions } from './options';
import { createReaders, type PagesRouterContext } from './readers';
import { createPrecomputed, type Precomputed } from './static/precomputed';
import type { PrecomputeOptions } from './static/options';

/** What `createFlags` returns. */
export interface NextFlags extends FlagComponents {
  /**
   * The flags of the request's user. The App Router needs no argument; middleware passes its request, and the Pages
   * Router its `{ req, res }`.
   */
  getFlags(source?: Request | PagesRouterContext): Promise<RequestFlags>;
  /** Makes the app's middleware, around its own if it has one. */
  withFlags(options?: MiddlewareOptions): FlagMiddleware;
  withFlags(middleware: OwnMiddleware, options?: MiddlewareOptions): FlagMiddleware;
  /** Defines static pages that are built once for each combination of some flags' values. */
  precompute(options: PrecomputeOptions): Precomputed;
}

/** Sets up the server's half of a Next.js app's flags. It opens nothing until a request reads them. */
export function createFlags(options: NextFlagsOptions): NextFlags {
  const { backend } = options;
  // Every request that the engine gets from here is a `NextRequest`, as `context` and `consent` expect.
  const server = createFlagServer({
    ...(options as FlagServerOptions),
    backend: backend && detached(backend),
    // Only a render can tell whether the browser has a backend, so the pages and the middleware check `keys`.
    browserBackend: 'same',
  });
  const complain = createComplaints(options);
  const readers = createReaders(server, complain);
  const { getFlags } = readers;
  nodeExchanges();

  return {
    ...createComponents(options, {
      read: () => getFlags(),
      streams: !!process.env.__NEXT_CACHE_COMPONENTS,
      hasEveryFlag: !options.keys,
    }),
    getFlags,
    withFlags: (first?: OwnMiddleware | MiddlewareOptions, second?: MiddlewareOptions) =>
      typeof first === 'function'
        ? createMiddleware({ server, readers, options }, first, second)
        : createMiddleware({ server, readers, options }, undefined, first ?? second),
    precompute: (pages) => createPrecomputed({ server, options, complain }, pages),
  };
}
