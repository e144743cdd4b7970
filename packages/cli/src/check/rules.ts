import { equal, isRecord, type Rule } from '../../../rules/src';
import type { Flag } from '../file/flagFile';
import { isNarrowed, kindOf, rulesOf, valuesOf, variationsOf } from '../file/flagParts';
import type { Path } from '../file/tree';
import { count, quote } from '../text';
import type { Finding } from './finding';

/** GrowthBook's tolerance. Outside it the weights are ignored, and the variations get equal shares. */
const WEIGHT_SUM = { min: 0.99, max: 1.01 };

function* checkExperiment(rule: Rule, path: Path): Generator<Finding> {
  const { length } = variationsOf(rule);
  for (const field of ['weights', 'ranges', 'meta'] as const) {
    const list: unknown = rule[field];
    if (!length || !Array.isArray(list) || list.length === length) continue;
    yield {
      path: [...path, field],
      code: field === 'weights' ? 'bad-weights' : 'invalid-value',
      message: `${quote(field)} has ${count(list.length, 'item')} for ${count(length, 'variation')}.`,
      fix: 'Give one for each variation.',
    };
  }

  const weights: unknown = rule.weights;
  if (!Array.isArray(weights) || !weights.every((weight) => typeof weight === 'number')) return;
  const sum = weights.reduce((total, weight) => total + weight, 0);
  if (sum >= WEIGHT_SUM.min && sum <= WEIGHT_SUM.max) return;
  const scaled = weights.map((weight) => Number((sum ? weight / sum : 1 / weights.length).toFixed(4)));
  yield {
    path: [...path, 'weights'],
    code: 'bad-weights',
    message: `The weights add up to ${Number(sum.toFixed(6))}, not 1, so they would be ignored.`,
    fix: `Write [${scaled.join(', ')}] to keep their proportions.`,
  };
}

/** Whether `earlier` gives its value to every user who could match `later`. */
function shadows(earlier: Rule, later: Rule) {
  if (earlier.force === undefined || earlier.coverage !== undefined || isNarrowed(earlier)) return false;
  const demands = isRecord(later.condition) ? later.condition : {};
  return Object.entries(earlier.condition ?? {}).every(([attribute, match]) => equal(match, demands[attribute]));
}

function* checkEffect(rule: Rule, path: Path): Generator<Finding> {
  const experiment = variationsOf(rule).length > 0;
  const gate =
    Array.isArray(rule.parentConditions) && rule.parentConditions.some((parent) => isRecord(parent) && parent.gate);
  if (rule.force !== undefined && experiment) {
    const message = 'This experiment never runs, because its rule also has "force".';
    yield {
      path: [...path, 'force'],
      severity: 'warning',
      code: 'unreachable-rule',
      message,
      fix: 'Remove one of the two.',
    };
  } else if (rule.force === undefined && !experiment && !gate) {
    const fix = 'Add "force" or "variations". In YAML, look for a dash too many.';
    yield { path, severity: 'warning', code: 'empty-rule', message: 'This rule gives no value.', fix };
  }
}

function* checkTypes(flag: Flag, path: Path): Generator<Finding> {
  const [first, ...others] = valuesOf(flag);
  for (const other of others) {
    if (kindOf(other.value) === kindOf(first?.value)) continue;
    const [found, expected] = [other.value, first?.value].map((value) => `${kindOf(value)} ${quote(value, 30)}`);
    yield {
      path: [...path, ...other.path],
      part: 'value',
      code: 'mixed-types',
      message: `This flag mixes types: the ${found} follows the ${expected}.`,
      fix: 'Give all its values one type.',
    };
  }
}

/** Checks the rules of one flag against each other. */
export function* checkRules(flag: Flag, path: Path): Generator<Finding> {
  yield* checkTypes(flag, path);
  const rules = rulesOf(flag);
  for (const [index, rule] of rules) {
    const here = [...path, 'rules', index];
    yield* checkExperiment(rule, here);
    yield* checkEffect(rule, here);
    const [first = index] = rules.find(([position, other]) => position === index || shadows(other, rule)) ?? [];
    if (first === index) continue;
    const message = `This rule is unreachable: rule ${first + 1} already applies to all its users.`;
    yield { path: here, severity: 'warning', code: 'unreachable-rule', message, fix: 'Move it up, or remove it.' };
  }
}
