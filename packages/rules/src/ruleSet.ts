import { changedNames } from './diff';
import { own } from './equal';
import type { Evaluation, FlagSet } from './evaluation';
import { isList } from './json';
import type { FlagDefinition, Payload, Rule, RuleOptions } from './payload';
import { run } from './run';
import type { Rules } from './scope';
import { stickyAttributesOf } from './sticky';
import { createTables } from './tables';
import { rememberingVersion } from './version';

/** A rule set, as other rule sets and inline experiments see it. */
export interface RuleSet extends FlagSet, Rules {
  rules?: RuleSet;
}

const valuesOf = (rule: Rule) =>
  rule?.force !== undefined ? [rule.force] : (rule?.contextualVariations ?? rule?.variations ?? []);

const rulesOf = (flag: FlagDefinition | undefined) => (isList(flag?.rules) ? (flag.rules as Rule[]) : []);

/** All the names that `pick` gives for the flags' experiment rules. */
const collectFromExperiments = (features: Payload['features'], pick: (rule: Rule, flagKey: string) => string[]) =>
  new Set(
    Object.entries(features).flatMap(([key, flag]) =>
      rulesOf(flag).flatMap((rule) => (rule?.variations || rule?.contextualVariations ? pick(rule, key) : [])),
    ),
  );

/**
 * Evaluates a payload, which must not be changed afterwards. Nothing is compiled before it is read, and `diff` takes
 * over what the other rule set has compiled and is unchanged.
 */
export function createRuleSet(payload: Payload, options?: RuleOptions): FlagSet {
  const { features } = payload;
  const tables = createTables(payload);
  const loose = options?.typeCoercion === true;
  let keys: string[] | undefined;
  let stickyAttributes: Set<string> | undefined;
  let experimentKeys: Set<string> | undefined;
  const set: RuleSet = {
    tables,
    loose,
    version: rememberingVersion(),
    // GrowthBook sends holdouts and interleavings as flags that other flags refer to.
    keys: () => [...(keys ??= Object.keys(features).filter((key) => !/^\$(holdout|interleave):/.test(key)))],
    evaluate(key, subject) {
      const step = tables.flags.get(key);
      // Most flags have no rules. For the others, a scope with all its fields keeps one shape, which is faster.
      if (!step || (step as Evaluation).source) return step as Evaluation | undefined;
      return run(step, key, { subject, rules: set, exposures: undefined, assignments: undefined, assigned: undefined });
    },
    values(key) {
      const flag = own(features, key);
      return flag && [flag.defaultValue, ...rulesOf(flag).flatMap(valuesOf)];
    },
    diff: (other: Partial<RuleSet> & FlagSet) =>
      other.loose === loose ? changedNames(Object.values(tables), Object.values(other.tables!)) : undefined,
    stickyAttributes: () => (stickyAttributes ??= collectFromExperiments(features, stickyAttributesOf)),
    experimentKeys: () => (experimentKeys ??= collectFromExperiments(features, (rule, key) => [rule.key || key])),
  };
  return (set.rules = set);
}
