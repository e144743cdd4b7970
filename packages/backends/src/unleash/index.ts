import type { Backend, BackendHost, Connection } from 'halyard-flags';
import { createScope, type HttpRequest, request } from '../../../transport/src';
import { type Attributes, connectRemote, type HttpOptions, join, postJson, required } from '../http';
import { toQuery, toUnleashContext } from './context';
import { createMetrics } from './metrics';
import { sessionIds } from './sessionId';
import { parseToggles } from './toggles';

/** Options of `unleash`. */
export interface UnleashOptions extends HttpOptions {
  /** The frontend API: `/api/frontend` on Unleash and Unleash Edge, `/proxy` on the Unleash proxy. */
  url: string;
  /** A frontend token, or a client key of the proxy. */
  clientKey: string;
  /** Names the app in Unleash's contexts and metrics. */
  appName: string;
  /** The context's `environment` field. Default: none, so the token's applies. */
  environment?: string;
  /** `POST` keeps attributes out of addresses and logs, but the server then never answers 304. Default: `GET`. */
  method?: 'GET' | 'POST';
  /** Milliseconds between requests; `0` turns polling off. Default: 30000. */
  pollInterval?: number;
  /** Milliseconds between reports of usage; `0` sends none. Default: 30000. */
  metricsInterval?: number;
}

/** Apart from the client's `timeout`: a report given up too early is counted twice, and `close()` waits for the last. */
const REPORT_PATIENCE = 3000;

/** A backend for Unleash's frontend API, which evaluates toggles for each context. */
export function unleash(options: UnleashOptions): Backend {
  for (const name of ['url', 'clientKey', 'appName'] as const) required('unleash', name, options?.[name]);
  return { connect: (host) => connect(host, options) };
}

function connect(host: BackendHost, options: UnleashOptions): Connection {
  const { url, clientKey, appName, environment, method, metricsInterval = 30_000 } = options;
  const headers = { authorization: clientKey, accept: 'application/json' };
  const post = (address: string, body: object): HttpRequest => {
    const json = postJson(address, body);
    return { ...json, headers: { ...json.headers, ...headers } };
  };

  const sessionId = sessionIds(host);
  let ownContext: Attributes | undefined;
  // The visitors of a server must not share its session id, or they would all fall into one bucket.
  const mapped = (context: Attributes) =>
    toUnleashContext(context, {
      appName,
      environment,
      sessionId: context === ownContext && context.sessionId == null ? sessionId() : undefined,
    });

  const remote = connectRemote(host, options, {
    url,
    scope: [clientKey, appName, environment],
    pollInterval: 30_000,
    etag: method !== 'POST',
    request(context) {
      const { fields, properties } = mapped(context);
      if (method === 'POST') return post(url, { context: { ...fields, properties } });
      return { url: `${url}${url.includes('?') ? '&' : '?'}${toQuery({ fields, properties })}`, headers };
    },
    parse: (text, context) => parseToggles(text, mapped(context).fields),
  });

  function sendMetrics(bucket: object, keepalive: boolean) {
    const address = url.replace(/^[^?]*/, (base) => join(base, '/client/metrics'));
    const report = post(address, { appName, instanceId: 'browser', bucket });
    // The last report outlives the connection.
    return request(createScope(), { ...report, keepalive }, options, REPORT_PATIENCE);
  }
  const metrics = metricsInterval > 0 ? createMetrics(metricsInterval, sendMetrics) : undefined;

  return {
    ...remote,
    hooks: metrics && [metrics.hook],
    setContext(context) {
      ownContext = context;
      remote.setContext?.(context);
    },
    start() {
      remote.start?.();
      metrics?.start();
    },
    stop() {
      remote.stop?.();
      metrics?.stop();
    },
    async close() {
      await remote.close?.();
      await metrics?.close();
    },
  };
}
