import type { Evaluation, FeatureSource, ValueType } from '../../../rules/src';
import type { Feature } from '../contract/feature';

const REASONS: Partial<Record<FeatureSource, string>> = {
  force: 'TARGETING_MATCH',
  experiment: 'SPLIT',
  override: 'STATIC',
};
const NO_METADATA = {};

export const NOT_READY: Evaluation = { errorCode: 'PROVIDER_NOT_READY', errorMessage: 'Flags have not loaded.' };
export const NOT_FOUND: Evaluation = { errorCode: 'FLAG_NOT_FOUND', errorMessage: 'No flag has this key.' };

/** The type that a read asks for: its fallback's, and boolean without one. */
export const typeOf = (fallback: unknown) => typeof (fallback ?? false) as ValueType;

export function toFeature(flagKey: string, evaluation: Evaluation, value: unknown): Feature {
  const { errorCode, experimentResult, source = errorCode ? 'unknownFeature' : 'defaultValue' } = evaluation;
  return {
    flagKey,
    value,
    on: !!value,
    off: !value,
    source,
    ruleId: evaluation.ruleId ?? '',
    experiment: evaluation.experiment,
    experimentResult,
    reason: evaluation.reason ?? (errorCode ? 'ERROR' : (REASONS[source] ?? 'DEFAULT')),
    variant: evaluation.variant ?? experimentResult?.key,
    flagMetadata: evaluation.flagMetadata ?? NO_METADATA,
    errorCode,
    errorMessage: evaluation.errorMessage,
  };
}

/** The value of a read without a fallback. */
export const bareValue = ({ errorCode, value }: Evaluation) => (errorCode ? null : (value ?? null));

/** Whether a read with this fallback gives the flag's own value. An array passes as an object, but not the reverse. */
export const fits = (value: unknown, fallback: unknown) =>
  fallback == null ||
  (value !== null && typeof value === typeof fallback && (Array.isArray(value) || !Array.isArray(fallback)));

/** What a read gives where the flag's value does not fit its fallback. */
export function fallbackFeature(feature: Feature, fallback: unknown): Feature {
  const mismatch: Evaluation = {
    source: feature.source,
    flagMetadata: feature.flagMetadata,
    errorCode: 'TYPE_MISMATCH',
    errorMessage: `The flag's ${typeof feature.value} value does not fit the fallback's type.`,
  };
  return toFeature(feature.flagKey, feature.value === null ? feature : mismatch, fallback);
}

/** What a read with this fallback gives for an evaluation, outside any table. */
export function featureOf(key: string, evaluation: Evaluation, fallback: unknown): Feature {
  const feature = toFeature(key, evaluation, bareValue(evaluation));
  return fits(feature.value, fallback) ? feature : fallbackFeature(feature, fallback);
}
