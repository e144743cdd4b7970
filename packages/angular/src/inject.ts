import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  inject,
  runInInjectionContext,
  signal,
  untracked,
  type Injector,
  type Signal,
} from '@angular/core';
import {
  asClient,
  watchExperiment,
  watchStatus,
  type Experiment,
  type Fallback,
  type Feature,
  type FlagClient,
  type FlagKey,
  type FlagValue,
  type ReadOptions,
  type Result,
  type Status,
} from 'halyard-flags';
import { injectClients } from './clients';
import { createFollower, watchDetails, type Query, type Watch } from './follower';
import { unwrap, type MaybeGetter } from './unwrap';

/** Options of every `inject…` function. */
export interface InjectFlagOptions {
  /** Which of the `domains` to use. Default: the main client. */
  domain?: string | undefined;
  /** For a call outside an injection context. A signal follows its flag until this is destroyed. */
  injector?: Injector | undefined;
}

function inContext<T>(caller: (...args: never[]) => unknown, { injector }: InjectFlagOptions, task: () => T): T {
  if (injector) return runInInjectionContext(injector, task);
  assertInInjectionContext(caller);
  return task();
}

/**
 * A signal of a watcher. It is lazy: a key may come from a required input, and a signal that nothing reads fires no
 * exposure.
 */
function follow<Q extends object, T>(
  { domain, updateOnConfigurationChanged, updateOnContextChanged }: Query,
  ask: () => Q,
  watch: Watch<Q, T>,
): Signal<T> {
  const changes = signal(0);
  const clients = injectClients();
  const follower = createFollower<Q & Query, T>(clients, watch, () => changes.update((count) => count + 1));
  inject(DestroyRef).onDestroy(follower.close);
  return computed(() => {
    clients.trackUser();
    changes();
    const query = { ...ask(), domain, updateOnConfigurationChanged, updateOnContextChanged };
    return untracked(() => follower.read(query));
  });
}

const followFeature = (key: MaybeGetter<string>, fallback: unknown, options: Query) =>
  follow(options, () => ({ key: unwrap(key), fallback: unwrap(fallback) }), watchDetails);

/**
 * A signal of a flag's value and why it has it. Without a fallback, a flag that has no value gives `null`. The key
 * and the fallback may be signals or getters.
 */
export function injectFeature<K extends FlagKey, F extends Fallback<K> = null>(
  key: MaybeGetter<K>,
  fallback?: F | (() => F),
  options: InjectFlagOptions & ReadOptions = {},
): Signal<Feature<FlagValue<K, F>>> {
  const feature = inContext(injectFeature, options, () => followFeature(key, fallback, options));
  return feature as Signal<Feature<FlagValue<K, F>>>;
}

/**
 * A signal of a flag's value; the fallback while it is loading, unknown, malformed, `null` or of another type. The key
 * and the fallback may be signals or getters.
 */
export function injectFeatureValue<K extends FlagKey, F extends Fallback<K>>(
  key: MaybeGetter<K>,
  fallback: F | (() => F),
  options: InjectFlagOptions & ReadOptions = {},
): Signal<FlagValue<K, F>> {
  // Following the whole feature wakes this for each new assignment, which then counts only if something still reads it.
  const feature = inContext(injectFeatureValue, options, () => followFeature(key, fallback, options));
  return computed(() => feature().value as FlagValue<K, F>);
}

/** A signal of the user's result in an experiment that is defined in code. It may be a signal or a getter. */
export function injectExperiment<T>(
  experiment: MaybeGetter<Experiment<T>>,
  options: InjectFlagOptions & ReadOptions = {},
): Signal<Result<T>> {
  return inContext(injectExperiment, options, () =>
    follow(
      options,
      () => ({ experiment: unwrap(experiment) }),
      (client, query, watching) => watchExperiment(client, query.experiment, watching),
    ),
  );
}

/** A signal of the client's status. */
export function injectFlagStatus(options: InjectFlagOptions = {}): Signal<Status> {
  return inContext(injectFlagStatus, options, () =>
    follow(
      { domain: options.domain },
      () => ({}),
      (client, _query, watching) => watchStatus(client, watching),
    ),
  );
}

/** The client. Where a server renders from one request's reader, it is that reader, whose user cannot be changed. */
export function injectFlagClient(options: InjectFlagOptions = {}): FlagClient {
  return inContext(injectFlagClient, options, () => asClient(injectClients().get(options.domain)));
}
