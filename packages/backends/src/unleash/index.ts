import type { Backend, BackendHost, Connection } from 'halyard-flags';
import type { HttpRequest, Scope } from '../../../transport/src';
import {
  type Attributes,
  checkOptions,
  connectRemote,
  createRevalidation,
  type HttpOptions,
  join,
  postJson,
  required,
} from '../http';
import { withoutId } from '../withoutId';
import { toQuery, toUnleashContext } from './context';
import { isLost } from './delivery';
import { headersFor } from './headers';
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
  /** The context's `environment` field. Default: none, which Unleash takes as `default`. */
  environment?: string | undefined;
  /** `POST` keeps attributes out of addresses and logs, but the server then never answers 304. Default: `GET`. */
  method?: 'GET' | 'POST' | undefined;
  /** Milliseconds between requests; `0` turns polling off. Default: 30000. */
  pollInterval?: number | undefined;
  /** Milliseconds between reports of usage; `0` sends none. Default: 30000. */
  metricsInterval?: number | undefined;
  /** Fires an exposure for every toggle that is read, also one that is off or has no impression data. Default: `false`. */
  impressionDataAll?: boolean | undefined;
}

/** A backend for Unleash's frontend API, which evaluates toggles for each context. */
export function unleash(given: UnleashOptions): Backend {
  const options = checkOptions('unleash', given);
  for (const name of ['url', 'clientKey', 'appName'] as const) required('unleash', name, options[name]);
  return { connect: (host) => connect(host, options) };
}

function connect(host: BackendHost, options: UnleashOptions): Connection {
  const { url, clientKey, appName, environment, method, metricsInterval = 30_000, impressionDataAll = false } = options;
  let known: Record<string, string> | undefined;
  // Made on first use, as a page that is prerendered may draw no random number.
  const headers = () => (known ??= headersFor(clientKey, appName));
  const post = (address: string, body: object): HttpRequest => {
    const json = postJson(address, body);
    return { ...json, headers: { ...json.headers, ...headers() } };
  };

  const sessionId = sessionIds(host);
  let ownContext: Attributes | undefined;
  let isDefaultVisitor: boolean | undefined;
  // The visitors of a server must not share its session id, or they would all fall into one bucket.
  const mapped = (context: Attributes) =>
    toUnleashContext(context === ownContext && isDefaultVisitor ? withoutId(context) : context, {
      appName,
      environment,
      sessionId: context === ownContext && context.sessionId == null ? sessionId() : undefined,
    });

  const remote = connectRemote(host, options, {
    name: 'unleash',
    url,
    scope: [clientKey, appName, environment],
    pollInterval: 30_000,
    revalidate: method === 'POST' ? undefined : createRevalidation(),
    request(context) {
      const { fields, properties } = mapped(context);
      if (method === 'POST') return post(url, { context: { ...fields, properties } });
      return { url: `${url}${url.includes('?') ? '&' : '?'}${toQuery({ fields, properties })}`, headers: headers() };
    },
    parse: (text, context) => parseToggles(text, mapped(context).fields, impressionDataAll),
  });

  function sendMetrics(scope: Scope, bucket: object, keepalive: boolean, patience: number) {
    const address = url.replace(/^[^?]*/, (base) => join(base, '/client/metrics'));
    const report = post(address, { appName, instanceId: 'browser', bucket });
    return isLost(scope, { ...report, keepalive }, options, patience);
  }
  const metrics = metricsInterval > 0 ? createMetrics(metricsInterval, sendMetrics) : undefined;

  return {
    ...remote,
    hooks: metrics && [metrics.hook],
    setContext(context) {
      ownContext = context;
      isDefaultVisitor = host.isDefaultVisitor?.(context);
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
