import { gather } from './effects';
import type { Evaluation } from './evaluation';
import { bucketRanges, enrol, place } from './experiment';
import { hash, hashAttributeOf, idOf, inRange } from './hash';
import { expectType } from './json';
import type { Experiment, Range, Rule } from './payload';
import type { BanditExperiment, Step, Test } from './scope';

/** The fields that a rule hands on to its experiment. */
export const experimentFields = [
  'coverage',
  'bucketVersion',
  'minBucketVersion',
  'weights',
  'hashAttribute',
  'fallbackAttribute',
  'disableStickyBucketing',
  'namespace',
  'meta',
  'ranges',
  'name',
  'phase',
  'seed',
  'hashVersion',
  'filters',
  'condition',
] as const;

/** For the first so many of them, 0 and `null` are settings too. */
const NUMERIC_FIELDS = 3;

type Metadata = Evaluation['flagMetadata'];

/** Compiles a forced value or a rollout, for the users who meet the rule's condition. */
export function forceStep(rule: Rule, key: string, flagMetadata: Metadata, next: Step): Step {
  const { coverage, tracks, seed, hashVersion } = rule;
  const range = rule.range || (coverage !== undefined && [0, coverage]);
  const reason = range ? 'SPLIT' : undefined;
  const result: Evaluation = { value: rule.force, source: 'force', ruleId: rule.id, flagMetadata, reason };
  if (!range && !tracks) return result;
  return (scope) => {
    if (range && !inRange(hash(seed || key, idOf(scope, hashAttributeOf(rule, scope)), hashVersion || 1), range))
      return next;
    if (tracks) gather(scope, { exposures: tracks });
    return result;
  };
}

/** Compiles an experiment rule. `test` is its condition, which a forced variation skips, and a sticky one may. */
export function experimentStep(rule: Rule, key: string, flagMetadata: Metadata, next: Step, test?: Test): Step {
  const plain: Experiment = { variations: rule.contextualVariations ?? rule.variations!, key: rule.key || key };
  if (!plain.variations) return next;
  expectType(plain.variations, 'array', 'variations');
  experimentFields.forEach((field, index) => {
    if (index < NUMERIC_FIELDS ? rule[field] !== undefined : rule[field]) plain[field] = rule[field] as never;
  });
  let ranges: Range[] | undefined;
  return (scope) => {
    const bandit = rule.contextualBanditRef && scope.rules.tables.bandits.get(rule.contextualBanditRef);
    const experiment: BanditExperiment = bandit ? bandit(plain, scope) : plain;
    const result = place(experiment, key, scope, test, bandit ? undefined : ranges);
    if (result.hashUsed) {
      if (!bandit && !result.stickyBucketUsed && !plain.ranges) ranges ??= bucketRanges(plain);
      if (scope.subject.experiments.qaMode === true) return next;
      enrol(experiment, result, scope);
    }
    if (bandit && !(result.hashUsed && result.inExperiment)) delete experiment.contextualBandit;
    if (!result.inExperiment || result.passthrough) return next;
    return {
      value: result.value,
      source: 'experiment',
      ruleId: rule.id,
      flagMetadata,
      experiment,
      experimentResult: result,
      exposures: scope.exposures,
      assignments: scope.assignments,
    };
  };
}
