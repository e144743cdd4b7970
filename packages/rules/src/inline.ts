import { compileCondition, passes } from './condition';
import { gather } from './effects';
import type { Evaluation, FlagSet, Subject } from './evaluation';
import { enrol, place, resultOf } from './experiment';
import { isList } from './json';
import type { Experiment, ParentCondition, Result } from './payload';
import { meets } from './run';
import type { Rules, Scope } from './scope';
import { isUrlTargeted, matchesUrl } from './urlTargeting';
import { sortableVersion } from './version';

/** An inline experiment's result, with the effects that using it has. */
export interface ExperimentEvaluation extends Pick<Evaluation, 'exposures' | 'assignments'> {
  result: Result;
}

/** With the fields that GrowthBook has deprecated and still honours. */
interface InlineExperiment extends Experiment {
  status?: string;
  include?: () => boolean;
  groups?: unknown;
  url?: RegExp;
}

function noRules(): Rules {
  const empty = {
    definitions: {},
    compiled: new Map<string, never>(),
    references: new Map<string, never>(),
    get: () => undefined,
  };
  return { tables: { flags: empty, groups: empty, bandits: empty }, loose: false, version: sortableVersion };
}

function meetsPrerequisite(parentCondition: ParentCondition, rules: FlagSet | undefined, scope: Scope): boolean {
  const value = scope.subject.override(parentCondition.id);
  const parent =
    value === undefined ? (rules?.evaluate(parentCondition.id, scope.subject, 'boolean') ?? {}) : { value };
  gather(scope, parent);
  return (
    parent.source !== 'cyclicPrerequisite' && meets(compileCondition(parentCondition.condition || {}), parent, scope)
  );
}

function decideResult(experiment: InlineExperiment, rules: FlagSet | undefined, scope: Scope): Result {
  const { urlPatterns, status, include, condition, parentConditions, groups, url } = experiment;
  const { subject } = scope;
  const give = (index?: number) => resultOf(experiment, null, scope, index);
  if (urlPatterns && !isUrlTargeted(subject.url(), urlPatterns)) return give();

  const isActive = experiment.active !== false && status !== 'draft';
  const isTargeted = () =>
    isActive &&
    (!include || include()) &&
    passes(compileCondition(condition || {}), scope) &&
    (parentConditions || []).every((parent) => meetsPrerequisite(parent, rules, scope)) &&
    // The client has no `groups` option, so nobody is in one.
    !groups;
  const result = place(experiment, null, scope, isTargeted);
  const isForced = result.inExperiment && !result.hashUsed;
  if (isForced) return result;
  if (!isActive || (url && !matchesUrl(subject.url(), url))) return give();
  if (!result.hashUsed) return result;
  if ('force' in experiment) return give(experiment.force);
  if (subject.experiments.qaMode === true || status === 'stopped') return give();
  enrol(experiment, result, scope);
  return result;
}

/**
 * Evaluates an experiment that the app's code defines. `rules` supplies prerequisites, saved groups and
 * `typeCoercion`; without it only overrides answer prerequisites. Nobody is in a malformed experiment.
 */
export function evaluateExperiment(
  rules: FlagSet | undefined,
  experiment: Experiment,
  subject: Subject,
): ExperimentEvaluation {
  const scope: Scope = { subject, rules: (rules?.rules ?? noRules()) as Rules };
  let result: Result;
  try {
    result = decideResult(experiment, rules, scope);
  } catch {
    const variations = isList(experiment?.variations) ? experiment.variations : [null];
    result = resultOf({ key: '', variations }, null, scope);
  }
  const { exposures, assignments } = scope;
  return { result, ...(exposures && { exposures }), ...(assignments && { assignments }) };
}
