import { changedFlags } from './diff';
import type { FlagSet } from './evaluation';
import { isList } from './json';
import type { Payload, Rule, RuleOptions } from './payload';
import { type Memo, run } from './run';
import type { Rules } from './scope';
import { stickyAttributesOf } from './sticky';
import { createTables } from './tables';
import { rememberingVersion } from './version';

/** A rule set, as other rule sets and inline experiments see it. */
export interface RuleSet extends FlagSet, Rules {
  rules?: RuleSet;
}

/**
 * Evaluates a payload, which must not be changed afterwards. Nothing is compiled before it is read. With `previous`
 * the two payloads are compared, once, and what is unchanged stays compiled.
 */
export function createRuleSet(payload: Payload, options?: RuleOptions, previous?: FlagSet): FlagSet {
  const { features } = payload;
  const tables = createTables(payload);
  const loose = !!options?.typeCoercion;
  const memo: Memo = new WeakMap();
  const diffs = new WeakMap<FlagSet, Set<string>>();
  const set: RuleSet = {
    tables,
    loose,
    version: rememberingVersion(),
    keys: () => Object.keys(features),
    evaluate(key, subject) {
      const step = tables[0](key);
      return step && run(step, { subject, rules: set }, memo);
    },
    diff(other: Partial<RuleSet> & FlagSet) {
      if (other.loose === loose && !diffs.has(other)) diffs.set(other, changedFlags(tables, other.tables!));
      return diffs.get(other);
    },
    stickyAttributes: () =>
      new Set(
        Object.values(features)
          .flatMap((flag) => (isList(flag?.rules) ? (flag.rules as Rule[]) : []))
          .flatMap((rule) => (rule?.variations || rule?.contextualVariations ? stickyAttributesOf(rule) : [])),
      ),
  };
  if (previous) set.diff!(previous);
  return (set.rules = set);
}
