import type { BackendHost, Connection } from 'halyard-flags';
import { digest } from '../../../transport/src';
import { cacheAt } from './cache';
import { createLoader } from './loader';
import type { LocalProtocol, StreamOptions } from './protocol';

/** Connects a client to a server whose rules are evaluated in the page. They are cached as they came. */
export function connectLocal(host: BackendHost, options: StreamOptions, protocol: LocalProtocol): Connection {
  const { url, parse } = protocol;
  const loader = createLoader(host, options, protocol);
  loader.use({
    open: (headers) => ({
      ...cacheAt(host, digest([url, headers]), options),
      parse,
      isOutdated: protocol.createIsOutdated?.(),
      fetch: (send) => send({ url }),
    }),
  });
  return loader.connection;
}
