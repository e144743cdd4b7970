import { cookieStore } from 'halyard-flags';
import type { FlagServerOptions } from './api';
import { NEEDS_KEYS } from './keys';
import { checkSecret } from './links/signature';

/** Refuses at once what would otherwise fail each request. */
export function checkOptions({ backend, browserBackend, consent, context, cookies, keys, links }: FlagServerOptions) {
  if (!backend?.connect) throw new TypeError('`backend` must be a backend, such as `localFlags({...})`.');
  if (context && typeof context !== 'function') {
    throw new TypeError('`context` must be a function, such as `({ anonymousId }) => ({ id: anonymousId })`.');
  }
  if (consent !== undefined && typeof consent !== 'function') {
    throw new TypeError('`consent` must be a function of the request, which returns `true` or `false`.');
  }
  const isList = Array.isArray(keys) && keys.every((key) => typeof key === 'string');
  if (keys !== undefined && keys !== 'all' && !isList) {
    throw new TypeError("`keys` must be a list of flags' keys, or 'all'.");
  }
  if (browserBackend === 'other' && !keys) throw new TypeError(NEEDS_KEYS);
  if (links?.secret) checkSecret(links.secret);
  cookieStore(cookies);
}

export function checkRequest(request: Request) {
  if (typeof (request as Partial<Request> | undefined)?.headers?.get === 'function') return request;
  throw new TypeError("The flag server takes a web `Request`. `fromNode(req, res)` makes one from Node's.");
}
