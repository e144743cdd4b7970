import type { FlagSet } from '../../../rules/src';
import type { Attributes, Backend, BackendHost, Connection } from '../contract/backend';
import type { TrackEvent } from '../contract/events';
import { attempt, toError } from '../support/attempt';
import { loadRequest } from './loadRequest';

const FIRST_RETRY = 250;
const LAST_RETRY = 30_000;
/** As for a request, an attempt may take this much longer than the client's `timeout`. */
const GRACE = 2000;
const LONGEST_ATTEMPT = 60_000;
const MAX_TRACKED = 500;

/**
 * A backend whose code is loaded when the client starts, so that a page can hydrate from its snapshot first:
 * `lazyBackend(() => import('./backend').then((module) => module.backend))`. A load that fails or hangs is an
 * outage, and is retried.
 */
export function lazyBackend(load: () => PromiseLike<Backend>): Backend {
  if (typeof load !== 'function') throw new TypeError('`lazyBackend` takes a function.');
  return { connect: (host) => connectLater(load, host) };
}

function connectLater(load: () => PromiseLike<Backend>, host: BackendHost): Connection {
  let inner: Connection | undefined;
  let opening: Promise<unknown> | undefined;
  let context: Attributes;
  let started = false;
  const tracked: TrackEvent[] = [];
  let delay = FIRST_RETRY;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let attempts = 0;
  let closed = false;
  /** What requests get from a backend that turns out to evaluate locally: its latest flags, and its outage. */
  let latest: FlagSet | undefined;
  let outage: Error | undefined;
  let isFinal: boolean | undefined;
  /** Requests that wait for that backend's first word. */
  const waiters = new Set<() => void>();
  /** Ends the wait for the newest attempt to load the code. */
  let conclude: ((failure?: unknown) => void) | undefined;

  function wake() {
    for (const waiter of waiters) waiter();
    waiters.clear();
  }

  function connect(backend: Backend) {
    if (inner) return;
    if (!backend?.connect) throw new TypeError('The function given to `lazyBackend` must resolve with a backend.');
    inner = backend.connect({
      ...host,
      publish(flags, about) {
        latest = flags;
        if (!about?.cached) outage = undefined;
        wake();
        host.publish(flags, about);
      },
      fail(error, final) {
        outage = error;
        isFinal = final;
        if (final) wake();
        host.fail(error, final);
      },
    });
    if (closed) return void attempt(() => inner!.close?.());
    if (context) inner.setContext?.(context);
    if (started) inner.start?.();
    // Each event names its own user, who may have left by now.
    for (const event of tracked.splice(0)) attempt(() => inner!.track?.(event));
  }

  function setTimer(task: () => unknown, wait: number) {
    clearTimeout(timer);
    timer = setTimeout(task, wait);
    // Retries must not keep a server's process, or a build, from ending.
    (timer as { unref?(): void }).unref?.();
  }

  /** Resolves with the failure, if there is one. Code that comes after its attempt has timed out is still used. */
  function open() {
    return (opening ??= new Promise((resolve) => {
      const number = ++attempts;
      conclude = (failure) => {
        clearTimeout(timer);
        resolve(failure);
      };
      function retry(thrown: unknown) {
        if (!inner && (number !== attempts || !opening)) return;
        conclude!(thrown);
        if (!inner) {
          opening = undefined;
          if (started) setTimer(open, delay);
          delay = Math.min(delay * 2, LAST_RETRY);
        }
        host.fail(toError(thrown), !!inner);
      }
      // Each attempt is more patient, for a slow link's sake.
      const patience = Math.min((host.timeout + GRACE) * number, LONGEST_ATTEMPT);
      setTimer(() => retry(new Error(`The code of \`lazyBackend\` did not load within ${patience} ms.`)), patience);
      new Promise<Backend>((loaded) => loaded(load()))
        .then(connect, (thrown) => (inner ? undefined : Promise.reject(toError(thrown))))
        .then(() => conclude!(), retry);
    }));
  }

  /** One request's flags from a backend that evaluates locally. */
  async function takeRules(connection: Connection) {
    const refreshing = connection.refreshIfStale?.();
    await (refreshing ?? (latest || (outage && isFinal) || new Promise<void>((resolve) => waiters.add(resolve))));
    if (!latest) throw outage!;
    return outage ? { ...latest, failure: outage } : latest;
  }

  function setContext(next: Attributes) {
    context = next;
    inner?.setContext?.(next);
  }

  return {
    start() {
      started = true;
      return inner ? inner.start?.() : void open();
    },
    stop() {
      started = false;
      // An attempt that is under way keeps its time limit, or a later start would wait for it for ever.
      if (!opening) clearTimeout(timer);
      inner?.stop?.();
    },
    close() {
      closed = true;
      conclude?.(new Error('The client is closed.'));
      return inner?.close?.();
    },
    async refresh() {
      if (!inner) await open();
      await inner?.refresh?.();
    },
    refreshIfStale: () => inner?.refreshIfStale?.(),
    track: (event) => (inner ? inner.track?.(event) : tracked.length < MAX_TRACKED && tracked.push(event)),
    async load(requested, request) {
      const failure = inner ? undefined : await open();
      if (!inner) throw failure;
      return inner.setContext ? loadRequest(inner, requested, request) : takeRules(inner);
    },
    get loadThrough() {
      return inner?.loadThrough;
    },
    // Until its code is here, the backend may be one that evaluates remotely.
    get setContext() {
      return !inner || inner.setContext ? setContext : undefined;
    },
    get hooks() {
      return inner?.hooks;
    },
    get name() {
      return inner?.name;
    },
  };
}
