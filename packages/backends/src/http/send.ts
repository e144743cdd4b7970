import type { BackendHost } from 'halyard-flags';
import {
  awaitHeaders,
  type Failure,
  type HttpRequest,
  now,
  request,
  type ResolvedHeaders,
  type Scope,
} from '../../../transport/src';
import type { HttpOptions, Protocol } from './protocol';

/** Makes one connection's requests. `failures` counts the attempts that have failed on end. */
export function createSender(host: BackendHost, options: HttpOptions, protocol: Protocol) {
  let refusal: Failure | undefined;
  /** Each retry is more patient, for a slow server's sake. */
  const patience = (failures: number) => Math.min((host.timeout + 2000) * (failures + 1), 60_000);

  return {
    /** The headers come first, as they decide whose flags a reply holds. */
    headers: (scope: Scope, failures = 0, option = options.headers) => awaitHeaders(scope, option, patience(failures)),

    /** Makes a request, unless the server has asked for a pause. */
    async send(scope: Scope, httpRequest: HttpRequest, headers: ResolvedHeaders, failures = 0) {
      if (refusal && now() < refusal.retryAt!) throw refusal;
      return request(scope, httpRequest, { ...options, headers }, patience(failures)).catch((error?: Failure) => {
        if (protocol.passing && error?.message?.includes(protocol.passing)) error.final = false;
        if (error?.retryAt) refusal = error;
        throw error;
      });
    },
  };
}
