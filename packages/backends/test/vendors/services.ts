// Stand-ins for the vendors' services: how each asks for flags, answers and hears of exposures.
import type { Answer, Received } from '../../../../test-support/faultyServer';

export type Flags = Record<string, boolean | string>;

export interface Service {
  /** Whom a request for flags is for, in the vendor's own shape; `undefined` for any other request. */
  asked(request: Received): Record<string, unknown> | undefined;
  /** The field of that which holds the user's id. */
  idField: string;
  answer(flags: Flags, version: number): Answer;
  /** The answer to other requests. Default: `{}`. */
  other?(request: Received): Answer | undefined;
  /** The exposures in a request, as `<flag> <user>`. Absent where the vendor has none. */
  exposures?(request: Received): string[];
  /** The key that reads a flag with text for its value. */
  key?(name: string): string;
}

const mapValues = (flags: Flags, map: (value: boolean | string, key: string) => unknown) =>
  Object.fromEntries(Object.entries(flags).map(([key, value]) => [key, map(value, key)]));

const decode = (text: string) => JSON.parse(Buffer.from(text, 'base64url').toString());

export const posthog: Service = {
  asked: ({ url, body }) => (url.startsWith('/flags') ? JSON.parse(body) : undefined),
  idField: 'distinct_id',
  answer: (flags) => ({
    body: {
      flags: mapValues(flags, (value, key) => ({
        key,
        enabled: !!value,
        variant: typeof value === 'string' ? value : undefined,
        metadata: { id: 1, version: 1, payload: key === 'color' ? '{"hex":"#00f"}' : undefined },
      })),
    },
  }),
  exposures({ url, body }) {
    if (!/^\/(e|i\/v0\/e|batch)\//.test(url)) return [];
    const sent = JSON.parse(body);
    return [sent.batch ?? sent]
      .flat()
      .filter(({ event }) => event === '$feature_flag_called')
      .map(({ properties }) => `${properties.$feature_flag} ${properties.distinct_id}`);
  },
};

export const launchdarkly: Service = {
  asked({ url }) {
    const [, context] = /^\/sdk\/evalx\/env\/contexts\/([^?]+)/.exec(url) ?? [];
    return context && decode(context);
  },
  idField: 'key',
  answer: (flags, version) => ({
    body: mapValues(flags, (value) => ({ value, variation: 0, version, trackEvents: true })),
  }),
  exposures: ({ url, body }) =>
    (url.startsWith('/events/bulk') ? JSON.parse(body) : [])
      .filter(({ kind }) => kind === 'feature')
      .map(({ key, context }) => `${key} ${context.key}`),
};

/** Statsig's service hashes names in this way. */
function djb2(name: string) {
  let hash = 0;
  for (let index = 0; index < name.length; index++) hash = ((hash << 5) - hash + name.charCodeAt(index)) | 0;
  return String(hash >>> 0);
}

export const statsig: Service = {
  asked: ({ url, body }) => (url.startsWith('/initialize') ? JSON.parse(body).user : undefined),
  idField: 'userID',
  key: (name) => `${name}.text`,
  answer(flags, time) {
    const entry = (name: string, value: unknown) => [djb2(name), { name: djb2(name), value, rule_id: 'r1' }];
    const ofType = (type: string) => Object.entries(flags).filter(([, value]) => typeof value === type);
    return {
      body: {
        has_updates: true,
        time,
        hash_used: 'djb2',
        feature_gates: Object.fromEntries(ofType('boolean').map(([name, value]) => entry(name, value))),
        dynamic_configs: Object.fromEntries(ofType('string').map(([name, text]) => entry(name, { text }))),
        layer_configs: Object.fromEntries([entry('page', { title: 'Shop', rows: 3 })]),
      },
    };
  },
  exposures: ({ url, body }) =>
    (url.startsWith('/rgstr') ? JSON.parse(body).events : [])
      .filter(({ eventName }) => /^statsig::\w+_exposure$/.test(eventName))
      .map(({ metadata: { gate, config, parameterName }, user }) =>
        [[gate ?? config, parameterName].filter(Boolean).join('.'), user.userID].join(' '),
      ),
};

export const amplitude: Service = {
  asked: ({ url, headers }) => (url.includes('/vardata') ? decode(headers['x-amp-exp-user'] as string) : undefined),
  idField: 'user_id',
  answer: (flags) => ({
    body: mapValues(flags, (value, key) => {
      if (!value) return { key: 'off', metadata: { default: true } };
      const name = value === true ? 'on' : value;
      return { key: name, value: name, payload: key === 'color' ? { hex: '#00f' } : undefined };
    }),
  }),
  // One flag that is evaluated in the page.
  other({ url }) {
    const isAnn = { selector: ['context', 'user', 'user_id'], op: 'is', values: ['ann'] };
    const anns = {
      key: 'anns',
      metadata: { evaluationMode: 'local' },
      variants: { on: { key: 'on', value: 'on' }, off: { key: 'off', metadata: { default: true } } },
      segments: [{ conditions: [[isAnn]], variant: 'on' }, { variant: 'off' }],
    };
    return url.startsWith('/sdk/v2/flags') ? { body: [anns] } : undefined;
  },
  exposures: ({ url, body }) => (url === '/exposure' ? [Object.values(JSON.parse(body)).join(' ')] : []),
};

export const firebase: Service = {
  asked: ({ url, body }) => (url.endsWith(':fetch') ? (JSON.parse(body).custom_signals ?? {}) : undefined),
  idField: 'id',
  answer: (flags, templateVersion) => ({
    headers: { etag: Buffer.from(JSON.stringify(flags)).toString('hex') },
    body: { state: 'UPDATE', templateVersion, entries: mapValues(flags, String) },
  }),
  other: ({ url, body }) =>
    url.endsWith('/installations')
      ? { body: { fid: JSON.parse(body).fid, refreshToken: 'r', authToken: { token: 't', expiresIn: '604800s' } } }
      : undefined,
};
