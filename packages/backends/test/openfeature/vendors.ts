import { ConfigCatWebProvider } from '@openfeature/config-cat-web-provider';
import { FlagsmithClientProvider } from '@openfeature/flagsmith-client-provider';
import { LaunchDarklyClientProvider } from '@openfeature/launchdarkly-client-provider';
import { fromOpenFeature } from 'halyard-flags/openfeature';
import type { Adapter } from '../contract';

// Each vendor's real provider, with every host at `url`, and a stand-in for its server.

const ignore = () => {};
const logger = { debug: ignore, info: ignore, warn: ignore, error: ignore, log: ignore };

const mapValues = (flags: object, map: (value: unknown) => unknown) =>
  Object.fromEntries(Object.entries(flags).map(([key, value]) => [key, map(value)]));

export const launchDarkly = (options = {}): Adapter => ({
  create: (url) =>
    fromOpenFeature(
      new LaunchDarklyClientProvider('env', {
        baseUrl: url,
        streamUrl: url,
        eventsUrl: url,
        streaming: false,
        sendEvents: false,
        diagnosticOptOut: true,
        fetchGoals: false,
        initializationTimeout: 30,
        logger,
        ...options,
      }),
    ),
  answer: (flags) => ({ body: mapValues(flags, (value) => ({ value, variation: 0, version: 1 })) }),
  malformed: [],
  userOf({ url }) {
    const [, context] = /^\/sdk\/evalx\/env\/contexts\/([^?]+)/.exec(url) ?? [];
    return context && JSON.parse(Buffer.from(context, 'base64url').toString()).key;
  },
});

export const flagsmith = (): Adapter => ({
  create: (url) =>
    fromOpenFeature(
      new FlagsmithClientProvider({
        environmentID: 'env',
        api: `${url}/api/v1/`,
        eventSourceUrl: `${url}/`,
        realtime: false,
        enableAnalytics: false,
        cacheFlags: false,
      }),
    ),
  answer(values, { url }) {
    const flags = Object.entries(values).map(([name, value], id) => ({
      feature: { id, name },
      enabled: value !== false,
      feature_state_value:
        typeof value === 'boolean' ? null : typeof value === 'object' ? JSON.stringify(value) : value,
    }));
    return { body: url.includes('/identities/') ? { flags, traits: [] } : flags };
  },
  malformed: [],
  userOf: ({ url, body }) => (body ? JSON.parse(body).identifier : url.split('identifier=')[1]),
});

/** A setting in ConfigCat's format, in which JSON is text. */
function setting(value: unknown) {
  if (typeof value === 'boolean') return { t: 0, v: { b: value } };
  if (typeof value === 'number') return { t: 3, v: { d: value } };
  return { t: 1, v: { s: typeof value === 'string' ? value : JSON.stringify(value) } };
}

export const configCat = (options = {}): Adapter => ({
  // Its SDK keeps one client, and one cache, for each key.
  create: (url) =>
    fromOpenFeature(
      ConfigCatWebProvider.create(`configcat-proxy/${url.split(':')[2]}`, {
        baseUrl: url,
        pollIntervalSeconds: 1,
        maxInitWaitTimeSeconds: 30,
        // jsdom leaves the timer of a failed request running, and Jest waits for it.
        requestTimeoutMs: 5000,
        logger,
        ...options,
      }),
    ),
  answer(flags) {
    const forBob = { c: [{ u: { a: 'Identifier', c: 2, l: ['bob'] } }], s: { v: { b: true } } };
    const body = { f: { ...mapValues(flags, setting), bobs: { ...setting(false), r: [forBob] } } };
    return { body, headers: { etag: `"${Buffer.from(JSON.stringify(flags)).toString('hex')}"` } };
  },
  malformed: [],
});
