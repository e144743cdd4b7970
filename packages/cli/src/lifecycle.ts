import { equal, type Rule } from '../../rules/src';
import { bucketRanges } from '../../rules/src/experiment';
import type { Flag } from './file/flagFile';
import { isNarrowed, rulesOf, variationsOf } from './file/flagParts';
import { quote } from './text';

/** Why a flag is due for removal. */
export interface Staleness {
  code: 'archived' | 'expired' | 'rolled-out';
  message: string;
}

/** What else decides whether a flag is rolled out. */
interface Circumstances {
  /** The flag in each environment; by default the flag itself. */
  definitions?: (Flag | undefined)[];
  /** Whether the app keeps users in the variations that they once had. */
  sticky?: boolean;
}

const listOf = <T>(list: readonly T[] | undefined): readonly T[] => (Array.isArray(list) ? (list as T[]) : []);

/** The values that a rule can give, and whether it takes `all` users, or all `identified` ones. */
function outcomeOf(rule: Rule, sticky: boolean): { values: unknown[]; takes?: 'all' | 'identified' | undefined } {
  // A gate that fails leaves the flag with no value.
  const blocked = listOf(rule.parentConditions).some((parent) => parent?.gate) ? [null] : [];
  const isOpen = !isNarrowed(rule) && equal(rule.condition ?? {}, {});
  const { coverage, hashAttribute, hashVersion } = rule;
  const covers = coverage === undefined || (typeof coverage === 'number' && coverage >= 1);
  const hashesAll = isOpen && covers && (hashAttribute || 'id') === 'id' && [1, 2].includes(hashVersion || 1);
  if ('force' in rule) {
    return {
      values: [...blocked, rule.force],
      takes: isOpen && coverage === undefined ? 'all' : hashesAll ? 'identified' : undefined,
    };
  }

  const variations = variationsOf(rule);
  const mayPass = listOf(rule.meta).some((meta) => meta?.passthrough) || (sticky && rule.minBucketVersion);
  if (!hashesAll || variations.length < 2 || mayPass || rule.contextualBanditRef)
    return { values: [...blocked, ...variations] };
  const ranges = bucketRanges({ key: '', variations, weights: listOf(rule.weights) });
  const isKept = sticky && !rule.disableStickyBucketing;
  const values = variations.filter((_, index) => isKept || ranges[index]![1] > ranges[index]![0]);
  return { values, takes: ranges.at(-1)![1] >= 1 ? 'identified' : undefined };
}

/** The value with which the rules have reached everyone. A flag that is merely on may be a kill switch or a setting. */
function rolledOut(flag: Flag | undefined, sticky: boolean) {
  const outcomes = rulesOf(flag).map(([, rule]) => outcomeOf(rule, sticky));
  const last = outcomes.findIndex(({ takes }) => takes);
  const isTemporary = flag?.category === 'release' || flag?.category === 'experiment';
  if (last < 0 && !(isTemporary && flag.defaultValue === true)) return undefined;

  /** The values of the rules up to the one at `end`; without one, of all the rules and the default. */
  const upTo = (end: number) =>
    (end < 0 ? [...outcomes, { values: [flag?.defaultValue] }] : outcomes.slice(0, end + 1)).flatMap(
      ({ values }) => values,
    );
  const [value] = upTo(last);
  const agree = (end: number) => upTo(end).every((other) => equal(other, value));
  return value && agree(last)
    ? { value, needsId: !agree(outcomes.findIndex(({ takes }) => takes === 'all')) }
    : undefined;
}

/** Today in UTC, as YYYY-MM-DD, so that a laptop and CI agree. */
export const today = () => new Date().toISOString().slice(0, 10);

/** Every reason why a flag is due for removal on `day`. Ops and permission flags are meant to stay. */
export function staleness(
  flag: Flag | undefined,
  day: string,
  { definitions = [flag], sticky = false }: Circumstances = {},
): Staleness[] {
  if (!flag || flag.category === 'ops' || flag.category === 'permission') return [];
  const reasons: Staleness[] = [];
  const [lastDay] = /^\d{4}-\d{2}-\d{2}/.exec(String(flag.expires)) ?? [];
  const results = definitions.map((definition) => rolledOut(definition, sticky));
  const value = results[0]?.value;
  if (flag.status === 'archived') reasons.push({ code: 'archived', message: 'is archived' });
  if (lastDay && lastDay < day) reasons.push({ code: 'expired', message: `expired on ${lastDay}` });
  if (flag.status === 'rolled out' || flag.status === 'rolled-out') {
    reasons.push({ code: 'rolled-out', message: 'is marked as rolled out' });
  } else if (value && results.every((result) => equal(result?.value, value))) {
    const who = results.some((result) => result?.needsId) ? 'everyone with an id' : 'everyone';
    reasons.push({ code: 'rolled-out', message: `is fully rolled out: ${who} gets ${quote(value, 30)}` });
  }
  return reasons;
}
