import { localFlags, type Backend, type BackendHost, type Connection } from 'halyard-flags';
import type { Plan } from './messages';

/** Wraps one client's backend, so that a test's rules can take its place: from the start, or while it runs. */
export function replaceable(original: Backend | undefined, rules: Plan['rules']) {
  let source = rules ? localFlags(rules.flags, rules.options) : original;
  let host: BackendHost | undefined;
  let current: Connection = {};
  let running = false;

  function connect(backend: Backend, client: BackendHost) {
    // A replaced backend's late answers must not reach the client.
    current = backend.connect({
      ...client,
      publish: (...published) => backend === source && client.publish(...published),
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
      if (!next || !host) return;
      const previous = current;
      source = localFlags(next.flags, next.options);
      if (running) previous.stop?.();
      void previous.close?.();
      current = {};
      connect(source, host);
      if (running) current.start?.();
    },
  };
}
