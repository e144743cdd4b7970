import { equal, type Rule } from '../../rules/src';
import type { Flag } from './file/flagFile';
import { isNarrowed, rulesOf, valuesOf, variationsOf } from './file/flagParts';
import { quote } from './text';

/** Why a flag is due for removal. */
export interface Staleness {
  code: 'archived' | 'expired' | 'rolled-out';
  message: string;
}

/** The value that a rule gives to everyone, if it does. */
function valueForAll(rule: Rule): unknown {
  if (isNarrowed(rule) || !equal(rule.condition ?? {}, {}) || (rule.coverage ?? 1) < 1) return undefined;
  return rule.force ?? (Array.isArray(rule.weights) ? variationsOf(rule)[rule.weights.indexOf(1)] : undefined);
}

/** The value with which the rules have reached everyone. A flag that is merely on may be a kill switch or a setting. */
function rolledOutValue(flag: Flag): unknown {
  const rules = rulesOf(flag).map(([, rule]) => rule);
  const last = rules.findIndex((rule) => valueForAll(rule) !== undefined);
  const temporary = flag.category === 'release' || flag.category === 'experiment';
  const value = last >= 0 ? valueForAll(rules[last]!) : temporary && flag.defaultValue === true;
  const exceptions = last >= 0 ? rules.slice(0, last) : rules;
  const gated = exceptions.some((rule) => rule.force === undefined && !variationsOf(rule).length);
  return !gated && valuesOf({ rules: exceptions }).every((other) => equal(other.value, value)) ? value : undefined;
}

/** Today in UTC, as YYYY-MM-DD, so that a laptop and CI agree. */
export const today = () => new Date().toISOString().slice(0, 10);

/** Every reason why a flag is due for removal on `day`. Ops and permission flags are meant to stay. */
export function staleness(flag: Flag | undefined, day: string): Staleness[] {
  if (!flag || flag.category === 'ops' || flag.category === 'permission') return [];
  const reasons: Staleness[] = [];
  const [lastDay] = /^\d{4}-\d{2}-\d{2}/.exec(String(flag.expires)) ?? [];
  const value = rolledOutValue(flag);
  if (flag.status === 'archived') reasons.push({ code: 'archived', message: 'is archived' });
  if (lastDay && lastDay < day) reasons.push({ code: 'expired', message: `expired on ${lastDay}` });
  if (flag.status === 'rolled out' || flag.status === 'rolled-out') {
    reasons.push({ code: 'rolled-out', message: 'is marked as rolled out' });
  } else if (value) {
    reasons.push({ code: 'rolled-out', message: `is fully rolled out: everyone gets ${quote(value, 30)}` });
  }
  return reasons;
}
