import { compileCondition } from './condition';
import { own } from './equal';
import type { Evaluation, ExperimentOptions, Subject } from './evaluation';
import { compileFlag } from './flag';
import { hashAttributeOf, idOf } from './hash';
import type { Payload, Rule, RuleOptions } from './payload';
import { createRuleSet, type RuleSet } from './ruleSet';
import { run } from './run';
import type { Scope } from './scope';

/** What one rule did for one user. */
export interface RuleExplanation {
  /** The rule's place in `rules`, from 0. */
  index: number;
  id?: string;
  kind: 'force' | 'rollout' | 'experiment';
  /** `blocked` ends the flag with no value. After `skipped` and `passthrough` the next rule has its turn. */
  outcome: 'applied' | 'skipped' | 'passthrough' | 'blocked' | 'unreached';
  /** The field of the rule, or the setting in `experiments`, that kept the user out. */
  cause?: keyof Rule | keyof ExperimentOptions;
  /** The reason in words. */
  message: string;
}

/** Why a flag has its value. */
export interface Explanation {
  /** `undefined` for an unknown flag. */
  evaluation: Evaluation | undefined;
  /** Empty for a malformed flag. */
  rules: RuleExplanation[];
}

type Finding = Pick<RuleExplanation, 'outcome' | 'cause' | 'message'>;

/** Evaluates a flag that has this rule alone, with some of the user's settings replaced. */
type Probe = (rule: Rule, experiments?: ExperimentOptions) => Evaluation;

/** What can keep a user out of a rule, in the order of evaluation, and how to lift each. */
const obstacles: [cause: NonNullable<Finding['cause']>, message: string, rule: Rule, settings?: ExperimentOptions][] = [
  ['filters', 'the user is outside a filter, or lacks its attribute', { filters: undefined }],
  ['enabled', 'experiments are turned off', {}, { enabled: true }],
  ['forcedVariations', 'the forced variation does not exist', {}, { forcedVariations: {} }],
  ['namespace', 'the user is outside the namespace', { namespace: undefined }],
  ['condition', 'the condition does not match', { condition: undefined }],
  ['hashVersion', 'the hash version is unknown', { hashVersion: undefined }],
  ['minBucketVersion', 'the user has an assignment from before minBucketVersion', { minBucketVersion: undefined }],
  ['weights', 'the weights leave the user out', { weights: undefined, contextualBanditRef: undefined }],
  ['range', 'the user is outside the range', { range: undefined }],
  ['ranges', 'the user is outside the ranges', { ranges: undefined }],
  ['coverage', 'the user is outside the coverage', { coverage: undefined }],
  ['qaMode', 'QA mode turns off random assignment', {}, { qaMode: false }],
];

const kindOf = (rule: Rule): RuleExplanation['kind'] =>
  !('force' in rule) ? 'experiment' : rule.range || rule.coverage !== undefined ? 'rollout' : 'force';

const applies = ({ source }: Evaluation) => source === 'force' || source === 'experiment';

/** The earliest obstacle is the first that still keeps the user out when all those after it are lifted. */
function findObstacle(rule: Rule, probe: Probe): Finding | undefined {
  const appliesWithout = (lifted: typeof obstacles) =>
    applies(
      probe(
        lifted.reduce((rest, [, , change]) => ({ ...rest, ...change }), rule),
        lifted.reduce((rest, [, , , change]) => ({ ...rest, ...change }), {}),
      ),
    );
  if (!appliesWithout(obstacles)) return undefined;
  const first = obstacles.find((_, index) => !appliesWithout(obstacles.slice(index + 1)));
  return first
    ? { outcome: 'skipped', cause: first[0], message: first[1] }
    : { outcome: 'passthrough', message: 'the user is in a passthrough variation' };
}

function whyApplied(rule: Rule, { experimentResult: result }: Evaluation): string {
  if (!result) {
    if (kindOf(rule) === 'rollout') return 'the user is in the rollout';
    return rule.condition ? 'the condition matches' : 'the rule has no condition';
  }
  const how = result.stickyBucketUsed ? 'a sticky assignment' : result.hashUsed ? `bucket ${result.bucket}` : 'force';
  return `the user gets variation ${result.key} by ${how}`;
}

function whyNot(rule: Rule, probe: Probe, scope: Scope): Finding {
  for (const parent of rule.parentConditions || []) {
    const { source } = probe({ parentConditions: [parent], force: true });
    if (source === 'force') continue;
    const fault = source === 'cyclicPrerequisite' ? 'leads into a cycle' : 'is not met';
    const outcome = source === 'defaultValue' ? 'skipped' : 'blocked';
    return { outcome, cause: 'parentConditions', message: `the prerequisite "${parent.id}" ${fault}` };
  }
  if (kindOf(rule) === 'experiment' && ((rule.contextualVariations ?? rule.variations)?.length ?? 0) < 2) {
    return { outcome: 'skipped', cause: 'variations', message: 'the rule has neither force nor two variations' };
  }
  const attribute = hashAttributeOf(rule, scope);
  const obstacle = findObstacle({ ...rule, meta: (rule.meta || undefined)?.map(({ key }) => ({ key })) }, probe);
  const lacksId = !idOf(scope, attribute);
  return obstacle && !(lacksId && (obstacle.cause === 'coverage' || obstacle.cause === 'range'))
    ? obstacle
    : { outcome: 'skipped', cause: 'hashAttribute', message: `the context has no "${attribute}" to hash` };
}

/** Tells rule by rule why a flag has its value. It tries variants of each rule on the real evaluator. */
export function explain(payload: Payload, key: string, subject: Subject, options?: RuleOptions): Explanation {
  const set = createRuleSet(payload, options) as RuleSet;
  const evaluation = set.evaluate(key, subject, 'boolean');
  const scope: Scope = { subject, rules: set };
  const runAlone = (rule: Rule, within: Scope) =>
    run(compileFlag({ rules: [rule] }, key, compileCondition), key, within);
  let ended = false;

  function examine(rule: Rule): Finding {
    if (ended) return { outcome: 'unreached', message: 'an earlier rule decided' };
    const { assigned } = scope;
    const probe: Probe = (variant, settings) =>
      runAlone(variant, {
        ...scope,
        subject: { ...subject, experiments: { ...subject.experiments, ...settings } },
        assigned,
      });
    const result = runAlone(rule, scope);
    ended = result.source !== 'defaultValue';
    return applies(result) ? { outcome: 'applied', message: whyApplied(rule, result) } : whyNot(rule, probe, scope);
  }

  const rules = (!evaluation?.errorCode && own(payload.features, key)?.rules) || [];
  return {
    evaluation,
    rules: rules.map((rule, index) => ({
      index,
      ...(rule.id && { id: rule.id }),
      kind: kindOf(rule),
      ...examine(rule),
    })),
  };
}
