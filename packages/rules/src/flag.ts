import { compileCondition, passes } from './condition';
import type { Evaluation, FeatureSource } from './evaluation';
import { enrol, place } from './experiment';
import { hash, hashAttributeOf, idOf, inRange, passesFilters } from './hash';
import { expectType } from './json';
import type { Experiment, FlagDefinition, ParentCondition, Rule } from './payload';
import type { BanditExperiment, Scope, Step } from './scope';

/** Makes a result of this flag. */
type Outcome = (source: FeatureSource, value?: unknown, details?: Evaluation) => Evaluation;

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

function compileTargeting({ condition }: Rule): (scope: Scope) => boolean {
  expectType(condition || {}, 'object', 'condition');
  const test = compileCondition(condition || {});
  return (scope) => passes(test, scope);
}

const branch =
  (test: (scope: Scope) => boolean, pass: Step, fail: Step): Step =>
  (scope) =>
    test(scope) ? pass : fail;

function compileForce(rule: Rule, key: string, outcome: Outcome, next: Step): Step {
  const { range, coverage, tracks } = rule;
  const isRollout = range || coverage !== undefined;
  const result = outcome('force', rule.force, {
    ruleId: rule.id || '',
    reason: isRollout ? 'SPLIT' : 'TARGETING_MATCH',
  });
  let step: Step = result;
  if (tracks) {
    for (const track of objects(tracks, 'tracks')) objects([track.experiment, track.result], 'tracks');
    step = (scope) => {
      (scope.exposures ??= []).push(...tracks);
      return result;
    };
  }
  if (isRollout) {
    const isIncluded = (scope: Scope) =>
      inRange(
        hash(rule.seed || key, idOf(scope, hashAttributeOf(rule, scope)), rule.hashVersion || 1),
        range || [0, coverage!],
      );
    step = branch(isIncluded, step, next);
  }
  return rule.condition ? branch(compileTargeting(rule), step, next) : step;
}

function compileExperiment(rule: Rule, key: string, outcome: Outcome, next: Step): Step {
  const variations = rule.contextualVariations ?? rule.variations;
  if (!variations) return next;
  expectType(variations, 'array', 'variations');
  objects(rule.meta, 'meta');
  const plain: Experiment = { variations, key: rule.key || key };
  experimentFields.forEach((field, index) => {
    if (index < NUMERIC_FIELDS ? rule[field] !== undefined : rule[field]) plain[field] = rule[field] as never;
  });
  const isTargeted = compileTargeting(rule);
  return (scope) => {
    const bandit = rule.contextualBanditRef && scope.tables[2].get(rule.contextualBanditRef);
    const experiment: BanditExperiment = bandit ? bandit(plain, scope) : plain;
    const result = place(experiment, key, scope, isTargeted);
    if (result.hashUsed) {
      if (scope.subject.experiments.qaMode) return next;
      enrol(experiment, result, scope);
    }
    if (bandit && !(result.hashUsed && result.inExperiment)) delete experiment.contextualBandit;
    return result.inExperiment && !result.passthrough
      ? outcome('experiment', result.value, { ruleId: rule.id || '', experiment, experimentResult: result })
      : next;
  };
}

/** Compiles the condition on a prerequisite's result. */
export function compileParent({ condition }: ParentCondition): (parent: Evaluation, scope: Scope) => boolean {
  const test = compileCondition(condition || {});
  return ({ value = null }, scope) => passes(test, scope, { value });
}

function compileRule(rule: Rule, key: string, outcome: Outcome, next: Step): Step {
  let step = ('force' in rule ? compileForce : compileExperiment)(rule, key, outcome, next);
  const filters = objects(rule.filters, 'filters');
  if (filters.length) step = branch((scope) => passesFilters(filters, scope), step, next);
  return objects(rule.parentConditions, 'parentConditions').reduceRight<Step>((pass, parentCondition) => {
    const isMet = compileParent(parentCondition);
    const fail = parentCondition.gate ? outcome('prerequisite') : next;
    return [
      parentCondition.id,
      (parent, scope) =>
        parent.source === 'cyclicPrerequisite' ? outcome(parent.source) : isMet(parent, scope) ? pass : fail,
    ];
  }, step);
}

/** Compiles a flag, last rule first, so that each rule knows the step after it. Throws if the flag is malformed. */
export function compileFlag(definition: unknown, key: string): Step {
  expectType(definition, 'object', 'a flag');
  const { defaultValue, rules, metadata } = definition as FlagDefinition;
  const outcome: Outcome = (source, value = null, details) => ({
    value,
    source,
    ...details,
    ...(metadata && { flagMetadata: metadata }),
  });
  return objects(rules, 'rules').reduceRight<Step>(
    (next, rule) => compileRule(rule, key, outcome, next),
    outcome('defaultValue', defaultValue, { reason: rules?.length ? 'DEFAULT' : 'STATIC' }),
  );
}

/** The result of a flag that cannot be evaluated. */
export const malformed = (error: unknown): Evaluation => ({
  errorCode: 'PARSE_ERROR',
  errorMessage: (error as Error).message,
});
