import {
  watchExperiment,
  watchFeature,
  watchStatus,
  type Experiment,
  type Fallback,
  type Feature,
  type FlagKey,
  type FlagValue,
  type ReadOptions,
  type Result,
  type Status,
} from 'halyard-flags';
import { toValue, type MaybeRefOrGetter, type Ref } from 'vue';
import { useWatcher } from './useWatcher';

type Options = MaybeRefOrGetter<ReadOptions | undefined>;

const useFlag = <T>(
  key: MaybeRefOrGetter<string>,
  fallback: unknown,
  options: Options,
  select: (feature: Feature) => unknown,
) =>
  useWatcher(
    () => [toValue(key), toValue(fallback)] as const,
    options,
    (client, input, watchOptions) => watchFeature(client, ...input, watchOptions, select),
  ) as Readonly<Ref<T>>;

/**
 * A flag's value and why it has it, as a read-only ref. Without a fallback, a flag that has no value gives `null`.
 * Each argument may be a ref or a getter.
 */
export function useFeature<K extends FlagKey, F extends Fallback<K> = null>(
  key: MaybeRefOrGetter<K>,
  fallback?: MaybeRefOrGetter<F>,
  options?: Options,
): Readonly<Ref<Feature<FlagValue<K, F>>>> {
  return useFlag(key, fallback, options, (feature) => feature);
}

/** A read-only ref of a flag's value; the fallback while it is loading, unknown, malformed, `null` or of another type. */
export function useFeatureValue<K extends FlagKey, F extends Fallback<K>>(
  key: MaybeRefOrGetter<K>,
  fallback: MaybeRefOrGetter<F>,
  options?: Options,
): Readonly<Ref<FlagValue<K, F>>> {
  return useFlag(key, fallback, options, (feature) => feature.value);
}

/** Whether a flag's value is truthy, as a read-only ref. */
export function useFeatureIsOn(key: MaybeRefOrGetter<FlagKey>, options?: Options): Readonly<Ref<boolean>> {
  return useFlag(key, undefined, options, (feature) => feature.on);
}

/** The user's place in an experiment that is defined in code, as a read-only ref. */
export function useExperiment<T>(
  experiment: MaybeRefOrGetter<Experiment<T>>,
  options?: Options,
): Readonly<Ref<Result<T>>> {
  return useWatcher(() => ({ ...toValue(experiment) }), options, watchExperiment<T>);
}

/** The client's status, as a read-only ref. */
export function useFlagStatus(): Readonly<Ref<Status>> {
  return useWatcher(
    () => undefined,
    undefined,
    (client, _, options) => watchStatus(client, options),
  );
}
