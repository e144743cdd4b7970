import type { BackendHost, Connection } from 'halyard-flags';
import { digest } from '../../../transport/src';
import { cacheAt } from './cache';
import { createLoader } from './loader';
import type { LocalProtocol, StreamOptions } from './protocol';

/** Connects a client to a server whose rules are evaluated in the page. They are cached as they came. */
export function connectLocal(host: BackendHost, options: StreamOptions, protocol: LocalProtocol): Connection {
  const { request, parse } = protocol;
  const loader = createLoader(host, options, protocol);
  loader.use({
    ...cacheAt(host, digest([request.url, options.headers])),
    url: request.url,
    fetch: (scope) => loader.send(scope, request),
    parse,
  });
  return loader.connection;
}
