import type { Backend } from 'halyard-flags';
import {
  connectRemote,
  join,
  postJson,
  type RemoteProtocol,
  required,
  type StreamOptions,
  targetingKeyOf,
} from '../http';
import { createListener, refetchQuery } from './eventStreams';
import { parseResults, redactResults } from './results';

/** Options of `ofrep`. It polls only when given a `pollInterval`. */
export interface OfrepOptions extends StreamOptions {
  /** The service's base address, without `/ofrep/v1`. */
  url: string;
}

/** A backend for any service that speaks the OpenFeature Remote Evaluation Protocol, such as flagd's daemon. */
export function ofrep(options: OfrepOptions): Backend {
  const url = join(required('ofrep', 'url', options?.url), '/ofrep/v1/evaluate/flags');
  const protocol: RemoteProtocol = {
    url,
    pollInterval: 0,
    etag: true,
    request: (context, { event }) =>
      postJson(url + ((event && refetchQuery(event)) ?? ''), {
        context: { ...context, targetingKey: targetingKeyOf(context) },
      }),
    parse: parseResults,
    redact: redactResults,
    event: (event) => refetchQuery(event) !== undefined,
  };
  return { connect: (host) => connectRemote(host, options, { ...protocol, listen: createListener(url, options) }) };
}
