import { localFlags, type Backend, type BackendHost, type FlagInput, type FlagSet } from 'halyard-flags';

function compile(flags: FlagInput) {
  let compiled!: FlagSet;
  localFlags(flags).connect({ publish: (published) => (compiled = published) } as BackendHost);
  return compiled;
}

/** A backend that answers when the test says so. With `remote`, each context change waits for a new answer. */
export function manualBackend({ remote = false } = {}) {
  let host: BackendHost;
  let context: Readonly<Record<string, unknown>> | undefined;
  const calls: ('start' | 'stop')[] = [];
  const backend: Backend = {
    connect(connected) {
      host = connected;
      return {
        start: () => void calls.push('start'),
        stop: () => void calls.push('stop'),
        setContext: remote ? (next) => void (context = next) : undefined,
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
