import RandExp from 'randexp';
import { isRecord } from '../../../rules/src';
import { demandsOf, isPatternOperator, isVersionOperator, literalsOf, ORDER_OPERATORS } from '../file/conditionParts';
import type { Comparison, Demand } from '../file/conditionParts';
import { setAttribute, type Context } from './context';
import type { Random } from './random';

// Values of an attribute that lie on either side of what a condition asks of it.

const DAY_MS = 86_400_000;
const MAX_LENGTH = 1000;
const SAMPLES = 24;
const OF_TYPE: Record<string, unknown> = { string: 'text', number: 1, boolean: true, array: [], object: {} };

function around(bound: unknown): unknown[] {
  if (typeof bound === 'number') {
    const step = Number.isInteger(bound) ? [1, 0.5] : [1e-6];
    return [bound, ...step.flatMap((by) => [bound - by, bound + by])];
  }
  if (typeof bound !== 'string') return [];
  const time = /^\d{4}-\d\d-\d\d/.test(bound) ? Date.parse(bound.slice(0, 10)) : NaN;
  const days = isNaN(time) ? [] : [-1, 1].map((by) => new Date(time + by * DAY_MS).toISOString().slice(0, 10));
  return [bound, ...days, bound.slice(0, -1), `${bound}0`];
}

function versionsAround(bound: unknown): string[] {
  const [major = 0, minor = 0, patch = 0] = String(bound).match(/\d+/g)?.map(Number) ?? [];
  return [
    String(bound),
    `${major}.${minor}.${patch}`,
    `${major}.${minor}.${patch + 1}`,
    `${major}.${minor}.${patch}-0`,
    '0.0.1',
  ];
}

function textsLike(pattern: unknown, random: Random): string[] {
  try {
    const generator = new RandExp(String(pattern));
    generator.max = 4;
    generator.randInt = (from, to) => from + random.below(to - from + 1);
    // What stands around a match makes users distinct, where the pattern allows it.
    return Array.from({ length: SAMPLES }, () => generator.gen()).flatMap((text) => [
      text,
      random.id() + text,
      text + random.id(),
    ]);
  } catch {
    // A pattern that is none matches nobody.
    return [];
  }
}

function objectsLike(condition: unknown, random: Random): Context[] {
  const fields = [...demandsOf(condition)].map((demand) => [demand.attribute, candidatesFor(demand, random)] as const);
  return Array.from({ length: SAMPLES * fields.length }, () => {
    const object: Context = {};
    for (const [name, values] of fields) setAttribute(object, name, random.pick(values));
    return object;
  });
}

function valuesFor(comparison: Comparison, random: Random): unknown[] {
  const { operator, operand } = comparison;
  if (ORDER_OPERATORS.includes(operator)) return around(operand);
  if (isVersionOperator(operator)) return versionsAround(operand);
  if (isPatternOperator(operator)) return textsLike(operand, random);
  if (operator === '$type') return [OF_TYPE[String(operand)]];
  if (operator === '$elemMatch') return isRecord(operand) ? objectsLike(operand, random).map((object) => [object]) : [];
  return literalsOf(comparison).flatMap(({ value }) => (typeof value === 'boolean' ? [value, !value] : [value]));
}

export function candidatesFor({ comparisons }: Demand, random: Random): unknown[] {
  const valuesOf = (of: Comparison['of']) =>
    comparisons.filter((it) => it.of === of).flatMap((it) => valuesFor(it, random));
  const elements = valuesOf('element');
  const lengths = valuesOf('length').filter((it): it is number => Number.isInteger(it) && Number(it) <= MAX_LENGTH);
  return [
    ...valuesOf(undefined),
    ...elements.map((element) => [element]),
    ...(elements.length ? [elements, []] : []),
    ...lengths.map((length) => Array.from({ length }, (_, index) => elements[index] ?? `item-${index}`)),
  ];
}
