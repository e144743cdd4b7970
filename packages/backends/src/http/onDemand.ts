import type { BackendHost } from 'halyard-flags';
import { after, backOff, type Failure, now, type Scope } from '../../../transport/src';
import { explain } from './explain';

/**
 * Whether this is Cloudflare's runtime, where timers, connections and promises end with the request that made them.
 * Unlike `navigator.userAgent`, this global is there at every compatibility date.
 */
export const isWorkerd = () => 'WebSocketPair' in globalThis;

/** The wait ends just before the reader's own would, so that the reader gets the old flags and not its fallbacks. */
const SHARE_OF_TIMEOUT = 0.9;

/**
 * Refreshes flags for a reader that waits. `ask` makes the request, in the scope of that wait. While the server is
 * down, one reader at a time tries it after a pause, and the others do not wait.
 */
export function createOnDemand(host: BackendHost, url: string, ask: (wait: Scope) => Promise<unknown>) {
  const patience = host.timeout * SHARE_OF_TIMEOUT;
  let shared: Promise<void> | undefined;
  let failures = 0;
  let retryAt = 0;

  function fail(failure: Failure) {
    failures ||= 1;
    retryAt = now() + backOff(failures - 1, failure);
    host.fail(explain(url, failure), true);
  }

  return {
    /** Resolves, within the timeout, after publishing or failing. */
    refresh(parent: Scope) {
      if (now() < retryAt) return;
      if (shared && !isWorkerd()) return shared;
      if (failures) retryAt = now() + Math.min(patience, 60_000) + backOff(failures++);
      const wait = after(parent, patience, () => fail(new Error('the request timed out')));
      void ask(wait)
        .catch((error) => wait.ended || fail(Object(error) as Failure))
        .then(wait.end);
      wait.onEnd(() => (shared = undefined));
      return (shared = new Promise<void>(wait.onEnd));
    },
    /** Tells that the server has answered. */
    reset() {
      failures = retryAt = 0;
    },
  };
}
