import type { FlagSet } from '../../../rules/src';
import type { Attributes, Backend, BackendHost, Connection } from '../contract/backend';
import type { TrackEvent } from '../contract/events';
import { attempt, toError } from '../support/attempt';
import { loadRequest } from './loadRequest';

const FIRST_RETRY = 250;
const LAST_RETRY = 30_000;
const MAX_TRACKED = 500;

/**
 * A backend whose code is loaded when the client starts, so that a page can hydrate from its snapshot first:
 * `lazyBackend(() => import('./backend').then((module) => module.backend))`. A failure to load is an outage, and is retried.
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
  /** What requests get from a backend that turns out to evaluate locally: its first word, and then its latest flags. */
  let answer: (flags: FlagSet | Promise<never>) => void;
  let latest = new Promise<FlagSet>((resolve) => (answer = resolve));
  latest.catch(() => {});

  async function connect() {
    const backend = await load();
    if (!backend?.connect) throw new TypeError('The function given to `lazyBackend` must resolve with a backend.');
    inner = backend.connect({
      ...host,
      publish(flags, about) {
        answer(flags);
        latest = Promise.resolve(flags);
        host.publish(flags, about);
      },
      fail(error, final) {
        if (final) answer(Promise.reject(error));
        host.fail(error, final);
      },
    });
    if (context) inner.setContext?.(context);
    if (started) inner.start?.();
    for (const event of tracked.splice(0)) attempt(() => inner!.track?.(event));
  }

  function retry(thrown: unknown) {
    host.fail(toError(thrown), !!inner);
    if (inner) return thrown;
    opening = undefined;
    clearTimeout(timer);
    if (started) timer = setTimeout(() => void open(), delay);
    // Retries must not keep a server's process, or a build, from ending.
    (timer as { unref?(): void } | undefined)?.unref?.();
    delay = Math.min(delay * 2, LAST_RETRY);
    return thrown;
  }

  /** Resolves with the failure, if there is one. */
  const open = () => (opening ??= connect().catch(retry));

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
      clearTimeout(timer);
      inner?.stop?.();
    },
    close: () => (inner ? inner.close?.() : void opening?.then(() => attempt(() => inner?.close?.()))),
    refresh: () => open().then(() => inner?.refresh?.()),
    track: (event) => (inner ? inner.track?.(event) : tracked.length < MAX_TRACKED && tracked.push(event)),
    async load(requested, request) {
      const failure = await open();
      if (!inner) throw failure;
      return inner.setContext ? loadRequest(inner, requested, request) : latest;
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
