import { equal, isRecord, type Rule } from '../../../rules/src';
import type { Flag } from '../file/flagFile';
import { isNarrowed, kindOf, rulesOf, variationsOf } from '../file/flagParts';
import type { Path } from '../file/tree';
import { count, quote } from '../text';
import { doubt, warn, type Doubt, type Finding } from './finding';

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

/** Gives a function that takes a flag's rules in order, and finds an earlier one that takes all of a rule's users. */
function shadowFinder() {
  /** The rules that give a value to all who match, under the first thing that they ask for. */
  const takers = new Map<string, { index: number; demands: [string, unknown][] }[]>();
  const labelOf = (demand?: [string, unknown]) => JSON.stringify(demand ?? '');
  return (rule: Rule, index: number) => {
    const condition = isRecord(rule.condition) ? rule.condition : {};
    const demands = Object.entries(rule.condition ?? {});
    const shadows = [undefined, ...demands].flatMap(
      (demand) =>
        takers.get(labelOf(demand))?.find((it) => it.demands.every(([name, match]) => equal(match, condition[name])))
          ?.index ?? [],
    );
    if (shadows.length) return shadows.reduce((a, b) => Math.min(a, b));
    if (rule.force === undefined || rule.coverage !== undefined || isNarrowed(rule)) return undefined;
    const label = labelOf(demands[0]);
    if (!takers.get(label)?.push({ index, demands })) takers.set(label, [{ index, demands }]);
    return undefined;
  };
}

/** What a rule without a value has probably been parted from by a dash too many. */
function partedFrom(rule: Rule, index: number, rules: Flag['rules']) {
  const fields = Object.keys(rule).filter((field) => field !== 'id');
  const completes = (other: unknown) =>
    isRecord(other) && ('force' in other || 'variations' in other) && !fields.some((field) => field in other);
  const other = fields.length ? [index + 1, index - 1].find((position) => completes(rules?.[position])) : undefined;
  if (other === undefined) return undefined;
  const message = `This rule gives no value, and rule ${other + 1} applies without its ${quote(fields[0])}.`;
  return doubt('empty-rule', message, 'Join the two: in YAML, remove the dash between them.');
}

function* checkEffect(rule: Rule, path: Path, parted: () => Doubt | undefined): Generator<Finding> {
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
  } else if (rule.force === undefined && !experiment && (!gate || rule.condition || rule.coverage !== undefined)) {
    const fix = 'Add "force" or "variations". In YAML, look for a dash too many.';
    yield* warn(path, parted() ?? doubt('empty-rule', 'This rule gives no value.', fix));
  }
}

/** Settings that the rest of their rule leaves without effect. */
function* checkIgnored(rule: Rule, path: Path): Generator<Finding> {
  const ignored = (field: keyof Rule, cause: string, fix: string) =>
    rule[field] === undefined
      ? []
      : warn([...path, field], doubt('ignored-field', `${quote(field)} has no effect ${cause}.`, fix));
  if (rule.force !== undefined && !variationsOf(rule).length) {
    yield* ignored('weights', 'beside "force"', 'For a share of users, write "coverage".');
    yield* ignored('ranges', 'beside "force"', 'Write "range".');
    yield* ignored('namespace', 'beside "force"', 'Use "filters".');
  } else if (rule.force === undefined && variationsOf(rule).length) {
    yield* ignored('range', 'in an experiment', 'Write "coverage" or "ranges".');
  }
  const [start = 0, end = 1] = Array.isArray(rule.range) ? (rule.range as number[]) : [];
  if (start > end || end > 1) {
    const message = `A range runs upwards from 0 to 1, and this one holds ${start >= Math.min(end, 1) ? 'nobody' : 'all above its start'}.`;
    yield* warn([...path, 'range'], doubt('bad-range', message, 'For the first 25%, write [0, 0.25].'), 'value');
  }
  if (typeof rule.hashAttribute === 'string' && rule.hashAttribute.includes('.')) {
    const message = '"hashAttribute" is a name and no path, so a nested field is not found and its users are left out.';
    yield* warn([...path, 'hashAttribute'], doubt('ignored-field', message, 'Hash a top-level attribute.'), 'value');
  }
}

/** Checks all the values of one flag against each other. */
export function* checkTypes([first, ...others]: { value: unknown; path: Path }[]): Generator<Finding> {
  for (const other of others) {
    if (kindOf(other.value) === kindOf(first?.value)) continue;
    const [found, expected] = [other.value, first?.value].map((value) => `${kindOf(value)} ${quote(value, 30)}`);
    yield {
      path: other.path,
      part: 'value',
      code: 'mixed-types',
      message: `This flag mixes types: the ${found} follows the ${expected}.`,
      fix: 'Give all its values one type.',
    };
  }
}

/** Checks the rules of one flag against each other. */
export function* checkRules(flag: Flag, path: Path): Generator<Finding> {
  const findShadow = shadowFinder();
  for (const [index, rule] of rulesOf(flag)) {
    const here = [...path, 'rules', index];
    yield* checkExperiment(rule, here);
    yield* checkEffect(rule, here, () => partedFrom(rule, index, flag.rules));
    yield* checkIgnored(rule, here);
    const first = findShadow(rule, index);
    if (first === undefined) continue;
    const message = `This rule is unreachable: rule ${first + 1} already applies to all its users.`;
    yield { path: here, severity: 'warning', code: 'unreachable-rule', message, fix: 'Move it up, or remove it.' };
  }
}
