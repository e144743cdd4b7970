import { localFlags, type Backend, type BackendHost, type FlagInput, type FlagSet } from 'halyard-flags';

function compile(flags: FlagInput) {
  let compiled!: FlagSet;
  localFlags(flags).connect({ publish: (published) => (compiled = published) } as BackendHost);
  return compiled;
}

/**
 * A backend that answers when the test says so. With `remote`, each context change waits for a new answer, and
 * `cache` gives the flags that an earlier visit has left for that context.
 */
export function manualBackend({ remote = false, cache = undefined as ((context) => FlagInput) | undefined } = {}) {
  let host: BackendHost;
  let context: Readonly<Record<string, unknown>> | undefined;
  const calls: ('start' | 'stop')[] = [];
  function setContext(next) {
    context = next;
    if (cache) host.publish(compile(cache(next)), { context, cached: true });
  }
  const backend: Backend = {
    connect(connected) {
      host = connected;
      return {
        start: () => void calls.push('start'),
        stop: () => void calls.push('stop'),
        setContext: remote ? setContext : undefined,
      };
    },
  };
  return {
    ...backend,
    calls,
    answer: (flags: FlagInput, { cached = false } = {}) => host.publish(compile(flags), { context, cached }),
    fail: () => host.fail(new Error('The backend is down.'), true),
  };
}
