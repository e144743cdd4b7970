import { passes } from './condition';
import type { Evaluation } from './evaluation';
import { enrol, place } from './experiment';
import { hash, hashAttributeOf, idOf, inRange, passesFilters } from './hash';
import type { Experiment, Rule } from './payload';
import type { BanditExperiment, Scope, Step, Test } from './scope';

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

function experimentOf(rule: Rule, key: string, variations: readonly unknown[]): Experiment {
  const experiment: Experiment = { variations, key: rule.key || key };
  experimentFields.forEach((field, index) => {
    if (index < NUMERIC_FIELDS ? rule[field] !== undefined : rule[field]) experiment[field] = rule[field] as never;
  });
  return experiment;
}

function applyForce(rule: Rule, key: string, flagMetadata: Metadata, scope: Scope): Evaluation | undefined {
  const { range, coverage, tracks } = rule;
  const isRollout = range || coverage !== undefined;
  if (isRollout) {
    const bucket = hash(rule.seed || key, idOf(scope, hashAttributeOf(rule, scope)), rule.hashVersion || 1);
    if (!inRange(bucket, range || [0, coverage!])) return;
  }
  if (tracks) (scope.exposures ??= []).push(...tracks);
  return { value: rule.force, source: 'force', ruleId: rule.id, flagMetadata, reason: isRollout ? 'SPLIT' : undefined };
}

/** Makes the step of a rule whose prerequisites are met. `test` is its condition. */
export function ruleStep(rule: Rule, key: string, flagMetadata: Metadata, test: Test, next: Step): Step {
  const variations = rule.contextualVariations ?? rule.variations;
  const plain = !('force' in rule) && variations && experimentOf(rule, key, variations);
  return (scope) => {
    if (rule.filters && !passesFilters(rule.filters, scope)) return next;
    if (!plain) return ('force' in rule && passes(test, scope) && applyForce(rule, key, flagMetadata, scope)) || next;

    const bandit = rule.contextualBanditRef && scope.rules.tables[2](rule.contextualBanditRef);
    const experiment: BanditExperiment = bandit ? bandit(plain, scope) : plain;
    const result = place(experiment, key, scope, test);
    if (result.hashUsed) {
      if (scope.subject.experiments.qaMode) return next;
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
