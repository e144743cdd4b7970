import { createClient, localFlags } from 'halyard-flags';

export const quietLogger = () => ({ debug: jest.fn(), error: jest.fn() });

export function memoryStorage(initial = {}) {
  const items = new Map<string, string>(Object.entries(initial));
  return {
    items,
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => void items.set(key, value),
    removeItem: (key) => void items.delete(key),
  };
}

/** A flag whose experiment gives everyone the variation `winner`. */
export const experimentFlag = (winner: 0 | 1, rule = {}) => ({
  defaultValue: 'none',
  rules: [{ key: 'exp', variations: ['a', 'b'], weights: [1 - winner, winner], ...rule }],
});

/** The rule set that `localFlags` would publish. */
export function rulesOf(flags) {
  let rules;
  localFlags(flags).connect({ publish: (published) => (rules = published) } as never);
  return rules;
}

/** A backend that answers when the test says so. A remote one evaluates for one context at a time. */
export function manualBackend({ remote = false } = {}) {
  const backend = {
    host: undefined,
    contexts: [],
    calls: [],
    answer: (flags, options = {}) =>
      backend.host.publish(rulesOf(flags), { context: backend.contexts.at(-1), ...options }),
    connect(host) {
      backend.host = host;
      const record = (name) => () => void backend.calls.push(name);
      return {
        start: record('start'),
        stop: record('stop'),
        close: record('close'),
        refresh: record('refresh'),
        setContext: remote ? (context) => void backend.contexts.push(context) : undefined,
      };
    },
  };
  return backend;
}

/** A client with its events on record. */
export function observed(options) {
  const logger = quietLogger();
  const client = createClient({ context: { id: 'u1' }, logger, ...options });
  const statuses = [];
  const exposures = [];
  client.on('status', (status) => statuses.push(status));
  client.on('exposure', ({ experiment, result }) =>
    exposures.push(`${experiment.key}:${result.hashValue}:${result.key}`),
  );
  return { client, logger, statuses, exposures };
}

export function deferred<T = unknown>() {
  let resolve, reject;
  const promise = new Promise<T>((...settle) => ([resolve, reject] = settle));
  return { promise, resolve, reject };
}
