import { localFlags, type Backend, type BackendHost, type Connection, type FlagSet, type Subject } from 'halyard-flags';
import type { Plan } from './messages';

export type Source = ReturnType<typeof replaceable>;

/** Wraps one client's backend, so that a test's rules can take its place: from the start, or while it runs. */
export function replaceable(original: Backend | undefined, rules: Plan['rules']) {
  let source = rules ? localFlags(rules.flags, rules.options) : original;
  let host: BackendHost | undefined;
  let current: Connection = {};
  let running = false;
  let served = JSON.stringify(rules);
  let published: FlagSet | undefined;

  function connect(backend: Backend, client: BackendHost) {
    // A replaced backend's late answers must not reach the client.
    current = backend.connect({
      ...client,
      publish: (flags, options) => backend === source && client.publish((published = flags), options),
      fail: (...failure) => backend === source && client.fail(...failure),
    });
  }

  const lifecycle: Connection = {
    start() {
      running = true;
      return current.start?.();
    },
    stop() {
      running = false;
      return current.stop?.();
    },
  };

  // The client tells kinds of backend apart by the members that a connection has.
  const connection = new Proxy(lifecycle, {
    get(_, name) {
      const member: unknown = Reflect.get(Object.hasOwn(lifecycle, name) ? lifecycle : current, name);
      return typeof member === 'function' ? (member.bind(current) as unknown) : member;
    },
  });

  const wrapped: Backend = {
    connect(client) {
      connect(source!, (host = client));
      return connection;
    },
  };

  return {
    backend: source?.connect ? wrapped : source,
    serve(next: Plan['rules']) {
      if (!next || !host || served === JSON.stringify(next)) return;
      served = JSON.stringify(next);
      const previous = current;
      source = localFlags(next.flags, next.options);
      if (running) previous.stop?.();
      void previous.close?.();
      current = {};
      connect(source, host);
      if (running) current.start?.();
    },

    /** The flags that these now depend on, where rules are evaluated in the page. */
    prerequisites(keys: string[], context: Subject['context'], overrides: ReadonlyMap<string, unknown>) {
      if (!host || current.setContext) return [];
      const asked = new Set<string>();
      const { experiments } = host;
      const subject: Subject = {
        context,
        experiments,
        url: () => experiments.url ?? location.href,
        // Rules ask for the override of each prerequisite that they reach.
        override: (key) => (asked.add(key), overrides.get(key)),
      };
      for (const key of keys) {
        try {
          published?.evaluate(key, subject, 'boolean');
        } catch {
          // The app's own read has this as its error.
        }
      }
      return [...asked];
    },
  };
}
