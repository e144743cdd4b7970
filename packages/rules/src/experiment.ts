import { passes } from './condition';
import { gather } from './effects';
import { own } from './equal';
import { filtersTest, hash, hashAttributeOf, idOf, inRange, isSticky } from './hash';
import type { Experiment, Range, Result } from './payload';
import type { BanditExperiment, Scope, Test } from './scope';
import { assignmentOf, BLOCKED, storedVariation } from './sticky';

export const equalWeights = ({ variations }: Experiment): number[] => variations.map(() => 1 / variations.length);

/** Each variation's part of the hash space. Weights that do not fit the variations, or add up to 1, become equal. */
export function bucketRanges(experiment: Experiment): Range[] {
  const { variations, weights, coverage = 1 } = experiment;
  const total = weights?.length === variations.length ? weights.reduce((sum, weight) => weight + sum, 0) : 0;
  const share = Math.max(0, Math.min(coverage, 1));
  let end = 0;
  return (total < 0.99 || total > 1.01 ? equalWeights(experiment) : weights!).map((weight) => {
    const start = end;
    end += weight;
    return [start, start + share * weight];
  });
}

/** The index of the first range that holds the bucket, or -1. */
export const chooseVariation = (bucket: number, ranges: readonly Range[]): number =>
  ranges.findIndex((range) => inRange(bucket, range));

/** The variation that `?<key>=<index>` or `forcedVariations` asks for. */
function forcedVariation({ key, variations }: Experiment, { subject }: Scope): number | undefined {
  const url = subject.experiments.forceByQuery === true && subject.url();
  const query = url ? /\?([^?#]*)/.exec(url)?.[1] : undefined;
  const pair = query?.split('&').find((pair) => pair.split('=')[0] === key);
  const index = pair ? parseInt(pair.split('=')[1]!) : -1;
  return index >= 0 && index < variations.length ? index : own(subject.experiments.forcedVariations, key);
}

/** Describes a variation; any index out of range means "not in the experiment". A `bucket` means it was hashed. */
export function resultOf(
  experiment: BanditExperiment,
  featureId: string | null,
  scope: Scope,
  index = -1,
  stickyBucketUsed = false,
  bucket?: number,
): Result {
  const inExperiment = index >= 0 && index < experiment.variations.length;
  const variationId = inExperiment ? index : 0;
  const meta = experiment.meta?.[variationId];
  const hashAttribute = hashAttributeOf(experiment, scope);
  const result: Result = {
    key: meta?.key || `${variationId}`,
    featureId,
    inExperiment,
    hashUsed: bucket !== undefined,
    variationId,
    value: experiment.variations[variationId],
    hashAttribute,
    hashValue: idOf(scope, hashAttribute),
    stickyBucketUsed,
  };
  if (meta?.name) result.name = meta.name;
  if (meta?.passthrough) result.passthrough = meta.passthrough;
  if (!result.hashUsed) return result;
  result.bucket = bucket;
  return inExperiment && experiment.contextualBandit ? { ...result, ...experiment.contextualBandit } : result;
}

/**
 * Finds the user's variation, with no effect. A sticky assignment skips `targeting`, filters and the namespace, unless
 * the visitor could have written it. `ranges` are the experiment's `bucketRanges`, if known.
 */
export function place(
  experiment: Experiment,
  featureId: string | null,
  scope: Scope,
  targeting?: Test,
  ranges?: readonly Range[],
): Result {
  const give = (index?: number, sticky?: boolean, bucket?: number) =>
    resultOf(experiment, featureId, scope, index, sticky, bucket);
  if (experiment.variations.length < 2 || scope.subject.experiments.enabled === false) return give();

  const forced = forcedVariation(experiment, scope);
  const id = idOf(scope, hashAttributeOf(experiment, scope));
  if (forced !== undefined || !id) return give(forced);

  const stored = isSticky(experiment, scope) ? storedVariation(experiment, scope) : -1;
  const { filters, namespace } = experiment;
  const admitted =
    (stored >= 0 && !scope.subject.assignmentsAreEditable) ||
    ((filters
      ? passes(filtersTest(filters), scope)
      : !namespace || inRange(hash(`__${namespace[0]}`, id, 1), namespace.slice(1) as Range)) &&
      (!targeting || passes(targeting, scope)));
  const bucket = hash(experiment.seed || experiment.key, id, experiment.hashVersion || 1);
  if (!admitted || isNaN(bucket)) return give();
  if (stored === BLOCKED) return give(-1, true);

  const index = stored >= 0 ? stored : chooseVariation(bucket, experiment.ranges || ranges || bucketRanges(experiment));
  return index < 0 ? give() : give(index, stored >= 0, bucket);
}

/** Notes the exposure and the sticky assignment of a hashed result. */
export function enrol(experiment: Experiment, result: Result, scope: Scope): void {
  const assignments = isSticky(experiment, scope) ? [assignmentOf(experiment, result, scope)] : undefined;
  gather(scope, { exposures: [{ experiment, result }], assignments });
}
