import type { FlagSet } from '../../../rules/src';
import type { Attributes, Backend, BackendHost, Connection } from '../contract/backend';
import type { RequestOptions } from '../contract/request';
import { MAX_DELAY } from '../state/deadline';
import { attempt, toError } from '../support/attempt';
import { createBreaker, type Breaker } from './breaker';
import { layerFlags, type LayeredFlags } from './layeredFlags';
import { loadRequest } from './loadRequest';
import { routeHooks, type Child as Routed } from './routeHooks';

/** What is known of one of the backends. */
interface Child extends Routed {
  confirmed?: boolean;
  failure?: Error;
  /** Whether no quick retry can mend the failure. */
  final?: boolean;
  /** Whether it has neither flags nor a failure for the current context, and may still bring them in time. */
  awaited: boolean;
  /** Keeps a server's requests from asking this backend while it is down. */
  breaker: Breaker;
}

/** We give up on a backend just before the client would, so that it turns `stale` without passing through `error`. */
const SHARE_OF_TIMEOUT = 0.9;

const tooLate = (index: number) => new Error(`Backend ${index + 1} of \`firstOf\` gave no answer in time.`);

/**
 * Combines backends: the first that knows a flag answers. The client waits until each has answered, failed or run out
 * of time. It is then `ready` if all have answered, `stale` if some have, and `error` if none has.
 */
export function firstOf(...backends: Backend[]): Backend {
  if (!backends.length || backends.some((backend) => !backend?.connect)) {
    throw new TypeError('`firstOf` takes one or more backends, such as `localFlags({...})`.');
  }
  return { connect: (host) => connectAll(backends, host) };
}

function connectAll(backends: Backend[], host: BackendHost): Connection {
  const patience = Math.min(host.timeout * SHARE_OF_TIMEOUT, MAX_DELAY);
  const children = backends.map((): Child => ({ connection: {}, awaited: true, breaker: createBreaker(patience) }));
  const { onAnswer, hook } = routeHooks(children);
  /** Readers of requests that wait for a backend that evaluates locally. */
  const waiters = new Set<() => void>();
  let context: Attributes | undefined;
  let combined: LayeredFlags | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let started = false;
  /** Whether the context has ever changed. */
  let switched = false;
  /** Whether the backends are being called in turn, so that their reports are incomplete. */
  let calling = false;

  const isRemote = (child: Child) => !!child.connection.setContext;
  // A backend that loads lazily counts as remote until its code is there.
  const hasRemote = () => children.some(isRemote);
  const isUnconfirmed = (child: Child) => !child.confirmed || !!child.failure;

  function report() {
    for (const waiter of waiters) waiter();
    // Serving a later backend's value while an earlier one is on its way would be a flicker and a false exposure.
    if (calling || children.some((child) => child.awaited)) return;
    clearTimeout(timer);
    const layers = children.map((child) => child.flags);
    const reported = context;
    if (layers.some(Boolean)) {
      if (!combined || layers.some((flags, index) => flags !== combined?.layers[index])) {
        combined = layerFlags(layers, onAnswer, children.findIndex(isUnconfirmed));
      }
      host.publish(combined, { context: hasRemote() ? context : undefined, cached: children.some(isUnconfirmed) });
    }
    const failed = children.find((child) => child.failure);
    // A listener may have changed the user, whose wait must not end over the last one's failure.
    if (!failed?.failure || reported !== context) return;
    // Unconfirmed flags are served to a new user only once the wait has ended, and to the first one at once.
    host.fail(failed.failure, layers.some(Boolean) ? switched : children.every((child) => child.final));
  }

  function fail(child: Child, thrown: unknown, final?: boolean) {
    Object.assign(child, { failure: toError(thrown), final, awaited: false });
    report();
  }

  /** Calls every backend. One that throws has failed, and the others go on. */
  function each<T>(task: (child: Child, index: number) => T) {
    const nested = calling;
    calling = true;
    const results = children.map((child, index) =>
      attempt(
        () => task(child, index),
        (thrown) => fail(child, thrown, true),
      ),
    );
    calling = nested;
    report();
    return results;
  }

  /** Calls every backend, and throws the first failure once all have finished. */
  async function everyConnection(task: (connection: Connection) => unknown) {
    const outcomes = await Promise.allSettled(children.map(async (child) => await task(child.connection)));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  function limitWait() {
    clearTimeout(timer);
    timer = setTimeout(() => {
      each((child, index) => {
        // A server's client has no user, so it asks a remote backend nothing.
        if (isRemote(child) && !context) child.awaited = false;
        if (child.awaited) throw tooLate(index);
      });
    }, patience);
  }

  function setContext(next: Attributes) {
    switched = !!context;
    if (started || combined) limitWait();
    context = next;
    each((child) => {
      if (!isRemote(child)) return;
      Object.assign(child, { flags: undefined, confirmed: false, awaited: true });
      child.connection.setContext?.(next);
    });
  }

  /** Drops a backend's rules, which came with the last user's credentials. The client waits as for a remote backend. */
  function awaitRules(child: Child) {
    switched ||= !!combined;
    if (started || combined) limitWait();
    Object.assign(child, { flags: undefined, confirmed: false, awaited: true });
    return true;
  }

  /** One request's flags: fetched from the remote backends, and as they are now from the others. */
  function load(requested: Attributes, request: RequestOptions) {
    return new Promise<FlagSet>((resolve, reject) => {
      const loaded = new Map<Child, Pick<Child, 'flags' | 'failure'>>();
      /** The local backends that are refreshing their flags for this request. */
      const refreshing = new Set<Child>();
      const deadline = setTimeout(finish, patience);

      function finish() {
        clearTimeout(deadline);
        waiters.delete(check);
        const outcomes = children.map((child) => (isRemote(child) ? loaded.get(child) : child));
        const layers = outcomes.map((outcome) => outcome?.flags);
        const failure = outcomes
          .map(
            (outcome, index) =>
              outcome?.failure ?? (outcome?.flags && !refreshing.has(children[index]!) ? undefined : tooLate(index)),
          )
          .find(Boolean);
        const isReused = layers.some((flags) => flags?.isReused);
        if (layers.some(Boolean)) resolve({ ...layerFlags(layers, onAnswer), failure, isReused });
        else reject(failure!);
      }
      function check() {
        if (refreshing.size) return;
        if (children.every((child) => (isRemote(child) ? loaded.has(child) : !child.awaited))) finish();
      }
      async function loadFrom(child: Child) {
        try {
          const flags = await loadRequest(child.connection, requested, request, child.breaker);
          loaded.set(child, { flags, failure: flags.failure });
        } catch (thrown) {
          loaded.set(child, { failure: toError(thrown) });
        }
        check();
      }

      function refreshFrom(child: Child) {
        const refreshed = attempt(() => child.connection.refreshIfStale?.());
        if (!refreshed) return;
        refreshing.add(child);
        void refreshed.then(() => {
          refreshing.delete(child);
          check();
        });
      }

      for (const child of children) void (isRemote(child) ? loadFrom : refreshFrom)(child);
      waiters.add(check);
      check();
    });
  }

  each((child, index) => {
    child.connection = backends[index]!.connect({
      ...host,
      fail: (error, final) => fail(child, error, final),
      onUserChange: (listener, options) => host.onUserChange?.(() => listener() && awaitRules(child), options),
      publish(flags, options = {}) {
        if (options.context && options.context !== context) return;
        Object.assign(child, { flags, confirmed: !options.cached, awaited: false });
        if (child.confirmed) child.failure = undefined;
        report();
      },
    });
  });

  return {
    start() {
      started = true;
      limitWait();
      each((child) => child.connection.start?.());
    },
    stop() {
      started = false;
      // A change of user that is under way still has to end.
      if (!combined) clearTimeout(timer);
      each((child) => child.connection.stop?.());
    },
    close() {
      combined = undefined;
      clearTimeout(timer);
      return everyConnection((connection) => connection.close?.());
    },
    async refresh() {
      // The refreshes run side by side.
      for (const refreshed of each((child) => child.connection.refresh?.())) await refreshed;
    },
    refreshIfStale() {
      const refreshes = children.flatMap((child) => attempt(() => child.connection.refreshIfStale?.()) ?? []);
      return refreshes.length ? Promise.all(refreshes).then(() => {}) : undefined;
    },
    track: (event) => everyConnection((connection) => connection.track?.(event)),
    // A backend that loads lazily has its hooks only later.
    get hooks() {
      return children.some((child) => child.connection.hooks?.length) ? [hook] : [];
    },
    load,
    // Each backend has a breaker of its own.
    get loadThrough() {
      return children.some((child) => child.connection.loadThrough) ? load : undefined;
    },
    // With this, a context change waits for a server, which backends that all evaluate locally must not cause.
    get setContext() {
      return hasRemote() ? setContext : undefined;
    },
  };
}
