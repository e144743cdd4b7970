import type { FlagReader, Status } from './api';
import { bareValue, fallbackFeature, fits, NOT_FOUND, NOT_READY, toFeature, typeOf, type Feature } from './feature';
import { valueFor } from './results';
import { hasFlags, readSnapshot } from './snapshot';
import { createWatcher, type Waiting, type Watcher, type WatchOptions } from './watcher';

/** @internal Follows one flag for a binding. It calls back only when what `select` picks has changed in content. */
export function watchFeature<T>(
  client: FlagReader,
  key: string,
  fallback: unknown,
  options: WatchOptions,
  select: (feature: Feature, waiting: Waiting) => T,
): Watcher<T> {
  const engine = client.internals();
  return createWatcher(client, options, {
    key,
    peek: () => engine.peek(key, fallback),
    peekServer(snapshot) {
      const complete = hasFlags(snapshot) && !(snapshot.partial && engine.shared.hasBackend);
      const found = readSnapshot(snapshot, key, typeOf(fallback)) ?? (complete ? NOT_FOUND : NOT_READY);
      const feature = toFeature(key, found, bareValue(found));
      return fits(feature.value, fallback) ? feature : fallbackFeature(feature, fallback);
    },
    isReal: (feature) => !feature.errorCode,
    isLoading: (feature) => feature.errorCode === 'PROVIDER_NOT_READY',
    select: (feature, waiting) => select(feature, feature.source === 'override' ? undefined : waiting),
    use: (again) => (again ? engine.use(key, fallback, valueFor) : engine.readValue(key, fallback)),
  });
}

const NO_RESULT = {};

/** @internal Follows the status for a binding. */
export const watchStatus = (client: FlagReader, options: WatchOptions = {}): Watcher<Status> =>
  createWatcher(client, options, {
    peek: () => NO_RESULT,
    peekServer: () => NO_RESULT,
    isReal: () => true,
    isLoading: () => client.status === 'initializing',
    select: (_result, _waiting, status) => status,
    use() {},
  });
