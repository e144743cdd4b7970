import {
  watchExperiment,
  watchFeature,
  watchStatus,
  type Experiment,
  type Fallback,
  type Feature,
  type FlagKey,
  type FlagValue,
  type Result,
  type Status,
} from 'halyard-flags';
import { useWatcher, type UseFeatureOptions } from './useWatcher';

const useFlag = <T>(
  key: string,
  fallback: unknown,
  options: UseFeatureOptions | undefined,
  select: (feature: Feature) => unknown,
) => useWatcher([key, fallback], options, (client, given) => watchFeature(client, key, fallback, given, select)) as T;

/** A flag's value and why it has it. Without a fallback, a flag that has no value gives `null`. */
export function useFeature<K extends FlagKey, F extends Fallback<K> = null>(
  key: K,
  fallback?: F,
  options?: UseFeatureOptions,
): Feature<FlagValue<K, F>> {
  return useFlag(key, fallback, options, (feature) => feature);
}

/** A flag's value; the fallback while it is loading, unknown, malformed, `null` or of another type. */
export function useFeatureValue<K extends FlagKey, F extends Fallback<K>>(
  key: K,
  fallback: F,
  options?: UseFeatureOptions,
): FlagValue<K, F> {
  return useFlag(key, fallback, options, (feature) => feature.value);
}

/** Whether a flag's value is truthy. */
export function useFeatureIsOn(key: FlagKey, options?: UseFeatureOptions): boolean {
  return useFlag(key, undefined, options, (feature) => feature.on);
}

/** The user's place in an experiment that is defined in code. */
export function useExperiment<T>(experiment: Experiment<T>, options?: UseFeatureOptions): Result<T> {
  return useWatcher(experiment, options, (client, given) => watchExperiment(client, experiment, given));
}

/** The client's status. */
export function useFlagStatus(): Status {
  return useWatcher(undefined, { suspend: false }, watchStatus);
}
