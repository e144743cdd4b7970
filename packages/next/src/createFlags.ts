import { createFlagServer, type RequestFlags } from 'halyard-flags/server';
import { createComponents, type FlagComponents } from './components';
import { detached } from './detached';
import { createMiddleware, type FlagMiddleware, type MiddlewareOptions, type OwnMiddleware } from './middleware';
import type { NodeExchange } from './nodeRequest';
import { createComplaints, type NextFlagsOptions } from './options';
import { createReaders } from './readers';
import { createPrecomputed, type Precomputed } from './static/precomputed';
import type { PrecomputeOptions } from './static/options';

/** What `createFlags` returns. */
export interface NextFlags extends FlagComponents {
  /**
   * The flags of the request's user. The App Router needs no argument; middleware passes its request, and the Pages
   * Router its `{ req, res }`.
   */
  getFlags(source?: Request | NodeExchange): Promise<RequestFlags>;
  /** Makes the app's middleware, around its own if it has one. */
  withFlags(options?: MiddlewareOptions): FlagMiddleware;
  withFlags(middleware: OwnMiddleware, options?: MiddlewareOptions): FlagMiddleware;
  /** Defines static pages that are built once for each combination of some flags' values. */
  precompute(options: PrecomputeOptions): Precomputed;
}

/** Sets up the server's half of a Next.js app's flags. It opens nothing until a request reads them. */
export function createFlags(options: NextFlagsOptions): NextFlags {
  const { backend, name = 'next', context } = options;
  if (context && typeof context !== 'function') {
    throw new TypeError('`context` must be a function, such as `({ anonymousId }) => ({ id: anonymousId })`.');
  }
  const server = createFlagServer({ ...options, name, backend: backend && detached(backend), context: undefined });
  const complain = createComplaints(options);
  const getFlags = createReaders(server, options, complain);

  return {
    ...createComponents(options, { read: () => getFlags(), streams: !!process.env.__NEXT_CACHE_COMPONENTS }),
    getFlags,
    withFlags: (first?: OwnMiddleware | MiddlewareOptions, second?: MiddlewareOptions) =>
      typeof first === 'function'
        ? createMiddleware({ server, getFlags, options }, first, second)
        : createMiddleware({ server, getFlags, options }, undefined, first ?? second),
    precompute: (pages) => createPrecomputed({ server, options, complain }, pages),
  };
}
