import type { Attributes, Connection } from '../contract/backend';
import type { RequestOptions } from '../contract/request';
import type { Breaker } from './breaker';

/** One request's flags from a remote backend. It throws at once if the backend cannot serve requests. */
export function loadRequest(
  connection: Connection,
  context: Attributes,
  request: RequestOptions,
  breaker: Breaker = (ask) => ask(),
) {
  if (!connection.load) throw new Error('This backend holds one context, so it cannot serve `forContext`.');
  return connection.loadThrough?.(context, request, breaker) ?? breaker(() => connection.load!(context, request));
}
