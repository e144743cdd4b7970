import { createRuleSet } from '../../../rules/src';
import { subjectOf } from '../evaluator';
import type { Attribute } from '../file/attributes';
import { literalsOf, type Demand } from '../file/conditionParts';
import { candidatesFor } from './candidates';
import type { Random } from './random';

/** Values of an attribute that no rule tells apart. `undefined` stands for a user without the attribute. */
export type Kind = unknown[];

/** Bounds the work for each value and each demand, where thousands of rules look at one attribute. */
const MAX_TRIED = 64;

const UNNAMED = [undefined, 'other'];

/** Asks the real evaluator. */
function testOf({ match }: Demand) {
  const flags = createRuleSet({ features: { test: { rules: [{ condition: { it: match }, force: true }] } } });
  return (it: unknown) => flags.evaluate('test', subjectOf({ it }), 'boolean')?.value === true;
}

/** Whether a demand only names values, so that a look at its lists says what a test would. */
const onlyNames = ({ comparisons }: Demand) =>
  comparisons.every(({ operator, of }) => !of && ['', '$eq', '$ne', '$in', '$nin'].includes(operator));

/** Sorts the values of one attribute into kinds, by all that the rules ask of it. */
export function kindsOf(demands: Demand[], declared: Attribute | undefined, random: Random) {
  const tests = demands.filter((demand) => !onlyNames(demand)).slice(0, MAX_TRIED);
  const tested = new Set(tests);
  const verdicts = tests.map(testOf);
  /** By a value's JSON: the value, and the marks of the lists that name it. */
  const values = new Map<string | undefined, { value: unknown; marks: string }>();
  function note(value: unknown, mark = '') {
    const label = JSON.stringify(value) as string | undefined;
    const entry = values.get(label) ?? values.set(label, { value, marks: '' }).get(label)!;
    entry.marks += mark;
    return entry;
  }

  const own = new Map(demands.map((demand) => [demand, candidatesFor(demand, random).map((value) => note(value))]));
  demands.forEach((demand, index) => {
    if (tested.has(demand)) return;
    if (!onlyNames(demand)) return own.get(demand)!.forEach(({ value }, at) => note(value, `${index}.${at},`));
    demand.comparisons.forEach((it, at) => literalsOf(it).forEach(({ value }) => note(value, `${index}.${at},`)));
  });
  declared?.values?.forEach((value, index) => note(value, `=${index},`));
  const isClosed = declared?.values || declared?.type === 'boolean';
  if (!isClosed) for (const value of UNNAMED) note(value);

  const byVerdicts = new Map<string, Kind>();
  const kindOfValue = new Map<object, Kind>();
  for (const entry of values.values()) {
    const label = entry.marks + verdicts.map((test) => Number(test(entry.value))).join('');
    const kind = byVerdicts.get(label) ?? byVerdicts.set(label, []).get(label)!;
    kind.push(entry.value);
    kindOfValue.set(entry, kind);
  }

  const all = [...byVerdicts.values()];
  const passing = new Map<unknown, Kind[]>();
  for (const [demand, entries] of own) {
    const test = testOf(demand);
    const tried = new Set([...entries.map((entry) => kindOfValue.get(entry)!), ...all.slice(0, MAX_TRIED)]);
    passing.set(
      demand.match,
      [...tried].filter(([value]) => test(value)),
    );
  }
  return { all, passing };
}
