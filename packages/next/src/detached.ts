import type { Backend, Connection } from 'halyard-flags';

/** What Next.js puts on its `fetch` for libraries to find. */
interface PatchedFetch {
  __nextGetStaticStore?(): { run<T>(store: undefined, task: () => T): T };
}

function outsideRequest<T>(task: () => T): T {
  const storage = (globalThis.fetch as PatchedFetch | undefined)?.__nextGetStaticStore?.();
  return storage ? storage.run(undefined, task) : task();
}

const METHODS = ['start', 'refresh', 'setContext', 'load', 'track'] as const;

/**
 * Runs a backend apart from the request that happens to start it. Otherwise Next.js takes every later poll and stream
 * for a part of that render: it answers them from its hot-reload cache, or holds them back as a prerender's.
 */
export function detached(backend: Backend): Backend {
  // The flag server has the words for what is no backend.
  if (!backend?.connect) return backend;
  return {
    connect: (host) =>
      // A proxy, because a lazy backend's connection gains members once it has loaded.
      new Proxy(
        outsideRequest(() => backend.connect(host)),
        {
          get(connection, name: keyof Connection) {
            const member = connection[name];
            if (typeof member !== 'function' || !METHODS.some((method) => method === name)) return member;
            return (...given: unknown[]) => outsideRequest(() => Reflect.apply(member, connection, given) as unknown);
          },
        },
      ),
  };
}
