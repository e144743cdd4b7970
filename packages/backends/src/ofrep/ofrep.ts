import type { Backend, BackendHost, Connection } from 'halyard-flags';
import {
  checkOptions,
  connectRemote,
  createRevalidation,
  join,
  postJson,
  required,
  type StreamOptions,
  targetingKeyOf,
} from '../http';
import { createListener } from './eventStreams';
import { refetchQuery } from './refetch';
import { parseResults, redactResults } from './results';

/** Options of `ofrep`. It polls only when given a `pollInterval`. */
export interface OfrepOptions extends StreamOptions {
  /** The service's base address, without `/ofrep/v1`. */
  url: string;
}

/** A backend for any service that speaks the OpenFeature Remote Evaluation Protocol, such as flagd's daemon. */
export function ofrep(given: OfrepOptions): Backend {
  const options = checkOptions('ofrep', given);
  const url = join(required('ofrep', 'url', options.url), '/ofrep/v1/evaluate/flags');
  return { connect: (host) => connect(host, url, options) };
}

function connect(host: BackendHost, url: string, options: OfrepOptions): Connection {
  /** Names the version that an event has announced, until a request has followed it. */
  let version = '';
  const { listen, outdate } = createListener(url, options, (event) => {
    const query = refetchQuery(event);
    version = query ?? version;
    return query !== undefined;
  });

  return connectRemote(host, options, {
    name: 'ofrep',
    url,
    pollInterval: 0,
    listen,
    revalidate: createRevalidation(),
    request(context, { reason }) {
      // The request that an event has prompted may have been merged with a catch-up or a poll.
      const query = reason && reason !== 'now' && reason !== 'awake' ? version : '';
      if (reason) version = '';
      if (reason === 'now' || reason === 'awake') outdate();
      return postJson(url + query, { context: { ...context, targetingKey: targetingKeyOf(context) } });
    },
    parse: parseResults,
    redact: redactResults,
  });
}
