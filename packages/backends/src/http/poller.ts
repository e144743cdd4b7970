import type { BackendHost } from 'halyard-flags';
import {
  after,
  backOff,
  createScope,
  type Failure,
  now,
  type Scope,
  type PageChange,
  watchPage,
} from '../../../transport/src';
import { explain } from './explain';
import { pollIntervalOf, REST_AFTER } from './options';
import type { Protocol, Reason, StreamOptions } from './protocol';

/** Asks the server and publishes its answer. `failures` counts the attempts that have failed on end. */
type Ask = (scope: Scope, reason: Reason, failures: number, resting: boolean) => Promise<void>;

/**
 * Decides when to ask the server: on demand, at the interval unless a stream `isLive`, and again after a failure. One
 * request is under way at a time. A page that has been hidden for a while asks only on demand, and on its return.
 */
export function createPoller(
  host: BackendHost,
  options: StreamOptions,
  protocol: Protocol,
  ask: Ask,
  isLive: () => unknown,
) {
  const { restAfter = REST_AFTER } = options;
  const pollInterval = pollIntervalOf(options, protocol);
  let running: Scope | undefined;
  let resting = false;
  /** Holds a request, and then the wait for the next. */
  let turn: Scope | undefined;
  let loading: Promise<void> | undefined;
  let queued: Reason | undefined;
  /** When the first of the requests began that have replaced each other, and when the last. */
  let firstAsked = 0;
  let lastAsked = 0;
  let failures = 0;

  /** Resolves when the newest request has ended. */
  function load(reason: Reason) {
    if (!running) return;
    if (!loading || reason === 'now') return (loading = attempt(running, reason));
    // A page's return asks for everything anew, which serves the other reasons too.
    if (queued !== 'awake') queued = reason;
  }

  async function attempt(parent: Scope, reason: Reason): Promise<void> {
    turn?.end();
    queued = undefined;
    lastAsked = now();
    if (!loading) firstAsked = lastAsked;
    const scope = (turn = createScope(parent));
    const failure = await ask(scope, reason, failures, resting).catch((error) => Object(error) as Failure);
    if (scope.ended) return loading;
    loading = undefined;
    if (failure) {
      // Only the poller's own retries lengthen the wait: an app that refreshes often must not delay its recovery.
      if (reason === 'poll' || !failures) failures++;
      after(scope, backOff(failures - 1, failure), () => resting || load('poll'));
      return host.fail(explain(protocol.url, failure), failure.final);
    }
    failures = 0;
    if (queued) void load(queued);
    else if (pollInterval > 0) pollLater(scope);
  }

  function pollLater(scope: Scope) {
    after(scope, pollInterval, () => resting || (isLive() ? pollLater(scope) : load('poll')));
  }

  const rest = () => (resting = true);

  function adapt(change: PageChange) {
    if (change === 'idle') rest();
    else if (change === 'online') void load('now');
    else if (change === 'awake') {
      resting = false;
      void load(change);
    }
  }

  return {
    load,
    rest,
    /** Resolves when the request under way has ended, or else a new one. */
    join: () => loading ?? load('poll'),
    /** Whether the last request has failed, so that a retry is planned. */
    isFailing: () => failures > 0,
    /** Begins the back-off anew. */
    reset() {
      failures = 0;
    },
    /** Runs until the scope ends. */
    start(scope: Scope) {
      running = scope;
      resting = false;
      scope.onEnd(() => (running = loading = undefined));
      watchPage(scope, adapt, restAfter);
      void load('now');
    },
    refresh() {
      // Refreshes that come faster than replies must not go on replacing each other, or none would be answered.
      if (!loading || lastAsked - firstAsked <= host.timeout) return load('now');
      queued = 'now';
      return loading.then(() => loading);
    },
  };
}
