import type { FlagSet } from '../../../rules/src';
import type { Attributes, Backend, BackendHost, Connection } from '../contract/backend';
import type { Feature } from '../contract/feature';
import type { Hook } from '../contract/hooks';
import type { RequestOptions } from '../contract/request';
import { engineOf } from '../reads/engine';
import { attempt } from '../support/attempt';
import { createRecent } from '../support/recent';
import { createBreaker } from './breaker';
import { createComparison, repeatable, resultIn, type Compare, type Difference, type Read } from './comparison';
import { loadRequest } from './loadRequest';

/**
 * Serves `current`, and evaluates `next` silently for the flags that are read. `onDifference` hears once of each flag's
 * pair of differing values. `next` never delays or fails a read, and gets no exposure, hook call or tracked event.
 */
export function shadow(current: Backend, next: Backend, onDifference: (difference: Difference) => void): Backend {
  if (!current?.connect || !next?.connect || typeof onDifference !== 'function') {
    throw new TypeError('`shadow` takes two backends and a function.');
  }
  const compare = createComparison(onDifference);
  return { connect: (host) => connectBoth(current, next, host, compare) };
}

const EARLY_READS = 500;
const PASSIVE = { passive: true };

function connectBoth(current: Backend, next: Backend, host: BackendHost, compare: Compare): Connection {
  /** The client's user, and that user's reads with what they gave, for comparing whenever `next` has new flags. */
  let context: Attributes | undefined;
  const reads = new Map<string, { read: Read; feature: Feature }>();
  /** The flags of a `next` that evaluates remotely, for each request's user. */
  const requests = new WeakMap<object, Promise<FlagSet | undefined>>();
  /** Reads of requests from before a `next` that evaluates locally had flags. */
  const early = createRecent<() => void>(EARLY_READS);
  const breaker = createBreaker(host.timeout);
  let nextFlags: FlagSet | undefined;
  let outage: Error | undefined;
  let started = false;
  let running = false;

  const onFailure = (thrown: unknown) => void (outage = thrown as Error);
  const quietly = <T>(task: () => T) => attempt(task, onFailure);

  function compareAll(flags: FlagSet) {
    for (const { read, feature } of reads.values()) compare(read, feature, flags);
  }

  // The last user's reads must not be compared with flags that were loaded for the next.
  host.onUserChange?.(() => reads.clear(), PASSIVE);

  const served = current.connect({
    ...host,
    publish(flags, about) {
      // What was read is compared as it would be read now, or it would differ from a `next` that has caught up.
      for (const entry of about?.context && about.context !== context ? [] : reads.values()) {
        entry.feature = attempt(() => resultIn(flags, entry.read)) ?? entry.feature;
      }
      host.publish(flags, about);
    },
  });

  const silent: Connection =
    quietly(() =>
      next.connect({
        ...host,
        setContext: undefined,
        fail: onFailure,
        // What `next` makes of a new user must not take the flags of `current` away.
        onUserChange: (listener) =>
          host.onUserChange?.(() => void (quietly(listener) && (nextFlags = undefined)), PASSIVE),
        publish(flags, about) {
          if (about?.cached || (about?.context && about.context !== context)) return;
          const isFirst = !nextFlags;
          nextFlags = flags;
          compareAll(flags);
          if (isFirst) for (const task of early.values()) task();
        },
      }),
    ) ?? {};

  /** A remote `next` starts only once there is a context to ask about. */
  function updateNext() {
    const wanted = started && (!!context || !silent.setContext);
    if (wanted === running) return;
    running = wanted;
    quietly(() => (wanted ? silent.start?.() : silent.stop?.()));
  }

  function onClientRead(read: Read, feature: Feature) {
    if (read.context !== context) {
      context = read.context;
      reads.clear();
      if (silent.setContext) nextFlags = undefined;
      quietly(() => silent.setContext?.(read.context));
      updateNext();
    }
    reads.set(`${read.flagValueType} ${read.flagKey}`, { read, feature });
    if (nextFlags) compare(read, feature, nextFlags);
  }

  function onRequestRead(read: Read, feature: Feature, request: RequestOptions) {
    // A `next` that loads lazily may have turned out to be local.
    updateNext();
    const compareWith = (flags?: FlagSet) => flags && compare(read, feature, flags);
    if (silent.setContext) {
      const load = async () => loadRequest(silent, read.context, request, breaker);
      const loading = requests.get(read.context) ?? load().catch(onFailure);
      requests.set(read.context, loading);
      void loading.then(compareWith);
    } else if (nextFlags) {
      compareWith(nextFlags);
    } else {
      early.set(read.flagKey, () => compareWith(nextFlags));
    }
  }

  const hook: Hook = {
    finally(read, feature) {
      if (outage) attempt(() => read.logger.debug('[halyard] The `next` backend of `shadow` has failed.', outage));
      outage = undefined;
      const { view, request } = engineOf(read.reader);
      if (!view.user.identified || feature.source === 'override' || feature.errorCode === 'PROVIDER_NOT_READY') return;
      if (request) onRequestRead(repeatable(read), feature, request);
      else onClientRead(repeatable(read), feature);
    },
  };

  function setStarted(value: boolean) {
    started = value;
    updateNext();
    return value ? served.start?.() : served.stop?.();
  }

  return {
    start: () => setStarted(true),
    stop: () => setStarted(false),
    close() {
      void quietly(() => silent.close?.());
      return served.close?.();
    },
    refresh() {
      if (running) void quietly(() => silent.refresh?.());
      return served.refresh?.();
    },
    refreshIfStale() {
      if (running) void quietly(() => silent.refreshIfStale?.());
      return served.refreshIfStale?.();
    },
    track: (event) => served.track?.(event),
    // `current` may load lazily, and have these only later.
    get setContext() {
      return served.setContext?.bind(served);
    },
    get load() {
      return served.load?.bind(served);
    },
    get loadThrough() {
      return served.loadThrough;
    },
    get hooks() {
      return [hook, ...(served.hooks ?? [])];
    },
    get name() {
      return served.name;
    },
  };
}
