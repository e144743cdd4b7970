import { type compileCondition, passes } from './condition';
import type { Evaluation, FeatureSource } from './evaluation';
import { enrol, place } from './experiment';
import { hash, hashAttributeOf, idOf, inRange, passesFilters } from './hash';
import { expectType } from './json';
import type { Experiment, Filter, FlagDefinition, Rule } from './payload';
import type { BanditExperiment, Scope, Step, Test } from './scope';

type Metadata = FlagDefinition['metadata'];
type Compile = typeof compileCondition;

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

/** Checks an optional list of objects. */
function objects<T>(list: readonly T[] | undefined, name: string): readonly T[] {
  expectType((list ||= []), 'array', name);
  for (const item of list) expectType(item, 'object', `${name}[]`);
  return list;
}

const outcome = (
  flagMetadata: Metadata,
  source: FeatureSource,
  value: unknown = null,
  reason?: string,
  ruleId?: string,
): Evaluation => ({ value, source, reason, ruleId, flagMetadata });

function forceStep(rule: Rule, key: string, metadata: Metadata, test: Test, next: Step): Step {
  return (scope) => {
    const { range, coverage, tracks } = rule;
    const isRollout = range || coverage !== undefined;
    if (!passes(test, scope)) return next;
    if (isRollout) {
      const bucket = hash(rule.seed || key, idOf(scope, hashAttributeOf(rule, scope)), rule.hashVersion || 1);
      if (!inRange(bucket, range || [0, coverage!])) return next;
    }
    if (tracks) (scope.exposures ??= []).push(...tracks);
    return outcome(metadata, 'force', rule.force, isRollout ? 'SPLIT' : undefined, rule.id);
  };
}

function experimentStep(rule: Rule, key: string, flagMetadata: Metadata, test: Test, next: Step): Step {
  const variations = rule.contextualVariations ?? rule.variations;
  if (!variations) return next;
  expectType(variations, 'array', 'variations');
  objects(rule.meta, 'meta');
  const plain: Experiment = { variations, key: rule.key || key };
  experimentFields.forEach((field, index) => {
    if (index < NUMERIC_FIELDS ? rule[field] !== undefined : rule[field]) plain[field] = rule[field] as never;
  });
  return (scope) => {
    const bandit = rule.contextualBanditRef && scope.rules.tables[2](rule.contextualBanditRef);
    const experiment: BanditExperiment = bandit ? bandit(plain, scope) : plain;
    const result = place(experiment, key, scope, test);
    if (result.hashUsed) {
      if (scope.subject.experiments.qaMode) return next;
      enrol(experiment, result, scope);
    }
    if (bandit && !(result.hashUsed && result.inExperiment)) delete experiment.contextualBandit;
    if (!result.inExperiment || result.passthrough) return next;
    const { exposures, assignments } = scope;
    return {
      value: result.value,
      source: 'experiment',
      ruleId: rule.id,
      flagMetadata,
      experiment,
      experimentResult: result,
      exposures,
      assignments,
    };
  };
}

/** Whether a prerequisite's result meets a condition. */
export const meets = (test: Test, { value = null }: Evaluation, scope: Scope): boolean =>
  passes(test, scope, { value });

function compileRule(rule: Rule, key: string, metadata: Metadata, next: Step, compile: Compile): Step {
  const filters = objects(rule.filters, 'filters');
  const condition = rule.condition || {};
  expectType(condition, 'object', 'condition');
  for (const track of objects(rule.tracks, 'tracks')) objects([track.experiment, track.result], 'tracks');
  const step = ('force' in rule ? forceStep : experimentStep)(rule, key, metadata, compile(condition), next);
  return objects(rule.parentConditions, 'parentConditions').reduceRight<Step>(
    (pass, { id, condition, gate }) =>
      prerequisiteStep(id, compile(condition || {}), metadata, pass, gate ? outcome(metadata, 'prerequisite') : next),
    filters.length ? filterStep(filters, step, next) : step,
  );
}

const filterStep =
  (filters: readonly Filter[], pass: Step, fail: Step): Step =>
  (scope) =>
    passesFilters(filters, scope) ? pass : fail;

const prerequisiteStep = (id: string, test: Test, metadata: Metadata, pass: Step, fail: Step): Step => [
  id,
  (parent, scope) =>
    parent.source === 'cyclicPrerequisite'
      ? outcome(metadata, parent.source)
      : meets(test, parent, scope)
        ? pass
        : fail,
];

/** Compiles a flag, last rule first, so that each rule knows the step after it. Throws if the flag is malformed. */
export function compileFlag(definition: unknown, key: string, compile: Compile): Step {
  expectType(definition, 'object', 'a flag');
  const { defaultValue, rules, metadata } = definition as FlagDefinition;
  return objects(rules, 'rules').reduceRight<Step>(
    (next, rule) => compileRule(rule, key, metadata, next, compile),
    outcome(metadata, 'defaultValue', defaultValue, rules?.length ? undefined : 'STATIC'),
  );
}

/** The result of a flag that cannot be evaluated. */
export const malformed = (error: unknown): Evaluation => ({
  errorCode: 'PARSE_ERROR',
  errorMessage: (error as Error).message,
});
