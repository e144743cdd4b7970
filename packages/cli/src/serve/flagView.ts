import { equal, isRecord, own, type Rule } from '../../../rules/src';
import { definitionsOf } from '../file/environments';
import type { Flag, FlagFile } from '../file/flagFile';
import { prerequisitesOf, rulesOf, valuesOf, variationsOf } from '../file/flagParts';
import { staleness } from '../lifecycle';
import type { FlagView, RuleView } from '../page/api';
import { quote } from '../text';

const SIGNS: Record<string, string> = {
  $eq: 'is',
  $ne: 'is not',
  $lt: '<',
  $lte: '≤',
  $gt: '>',
  $gte: '≥',
  $in: 'is in',
  $nin: 'is not in',
  $regex: 'matches',
  $inGroup: 'is in group',
  $notInGroup: 'is not in group',
};

function describeMatch([attribute, match]: [string, unknown]): string[] {
  if (attribute.startsWith('$')) return [`${attribute} ${quote(match, 120)}`];
  const operators = isRecord(match) && Object.keys(match).some((key) => key.startsWith('$')) ? match : { $eq: match };
  return Object.entries(operators).map(
    ([name, operand]) => `${attribute} ${own(SIGNS, name) ?? name} ${quote(operand)}`,
  );
}

function describeOutcome(rule: Rule) {
  if (rule.force !== undefined) return quote(rule.force);
  const variations = variationsOf(rule);
  const share = (index: number) => Number((Number(rule.weights?.[index] ?? 1 / variations.length) * 100).toFixed(1));
  return variations.map((value, index) => `${quote(value, 40)} ${share(index)}%`).join(' · ') || 'required';
}

function ruleView([index, rule]: [number, Rule]): RuleView {
  const parents = prerequisitesOf({ rules: [rule] }).map(({ id }) => `prerequisite ${quote(id)}`);
  const demands = [...parents, ...Object.entries(rule.condition ?? {}).flatMap(describeMatch)];
  // Explicit ranges take the place of `coverage`.
  const slides = typeof rule.coverage === 'number' && !rule.range && !rule.ranges;
  const partial = slides || rule.range || rule.filters;
  return {
    index,
    who: demands.length
      ? `If ${demands.join(' and ')}`
      : variationsOf(rule).length
        ? 'Experiment'
        : partial
          ? 'Rollout'
          : 'Everyone',
    what: describeOutcome(rule),
    on: typeof rule.force === 'boolean' && !slides ? rule.force : undefined,
    coverage: slides ? rule.coverage : undefined,
  };
}

/** A flag's rules and its default value, with the controls that they get. */
export function controlsOf(flag: Flag | undefined): Pick<FlagView, 'rules' | 'fallback' | 'on'> {
  const isSwitch = typeof valuesOf(flag)[0]?.value === 'boolean';
  return {
    rules: rulesOf(flag).map(ruleView),
    fallback: quote(flag?.defaultValue ?? null, 200),
    on: isSwitch ? flag?.defaultValue === true : undefined,
  };
}

/** A flag as the page shows it. `view` is `file` in the page's environment. */
export function flagView(file: FlagFile, view: FlagFile, key: string, day: string): FlagView {
  const flag = own(view.payload.features, key);
  const { description, category, status, owner, expires } = flag ?? {};
  const definitions = definitionsOf(file, key);
  return {
    key,
    description: typeof description === 'string' ? description : '',
    labels: [category, status, owner && `owner: ${owner}`, expires && `expires ${expires}`].filter(Boolean).map(String),
    due: staleness(flag, day, { definitions }).map(({ message }) => message),
    differsIn: file.environments.filter((_, index) => !equal(definitions[index], flag)),
    ...controlsOf(flag),
  };
}
