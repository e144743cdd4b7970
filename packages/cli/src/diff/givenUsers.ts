import type { Payload } from '../../../rules/src';
import { isIsoDate } from '../check/dates';
import type { Attribute, Attributes } from '../file/attributes';
import { demandsOf, literalsOf, ORDER_OPERATORS, type Comparison } from '../file/conditionParts';
import { withPrerequisites } from '../file/flagParts';
import { quote } from '../text';
import { affectedFlags, type Pair } from './affected';
import { getAttribute, type Context } from './context';
import { targetingOf, withGroups, withShortLists } from './targeting';
import { readUsers } from './userFile';
import type { CellType } from './userTable';

const MAX_NAMES_SHOWN = 10;

/** What the affected rules ask of each attribute that they look at. */
function comparisonsByAttribute(pairs: Pair<Payload>[]) {
  const found = new Map<string, Comparison[]>();
  const listFor = (name: string) => found.get(name) ?? found.set(name, []).get(name)!;
  for (const payloads of pairs) {
    const { conditions, hashed } = targetingOf(
      withPrerequisites([...affectedFlags(payloads).keys()], payloads),
      payloads,
    );
    hashed.forEach(listFor);
    const whole = withShortLists(payloads).flatMap((payload, side) =>
      conditions[side]!.map((it) => withGroups(it, payload)),
    );
    for (const { attribute, comparisons } of whole.flatMap((it) => [...demandsOf(it)])) {
      for (const comparison of comparisons) listFor(attribute).push(comparison);
    }
  }
  return found;
}

function typeFrom(comparisons: Comparison[], { type }: Attribute = {}): CellType | undefined {
  if (type === 'number' || type === 'boolean' || type === 'date') return type;
  if (type) return type.endsWith('[]') ? 'list' : undefined;
  const isDate = ({ operator, operand }: Comparison) =>
    ORDER_OPERATORS.includes(operator) && isIsoDate(String(operand));
  if (comparisons.some(isDate)) return 'date';
  if (comparisons.some(({ of, operator }) => of || operator === '$elemMatch')) return 'list';
  const operands = comparisons.flatMap((it) =>
    ORDER_OPERATORS.includes(it.operator) ? [it.operand] : literalsOf(it).map(({ value }) => value),
  );
  const types = new Set(operands.filter((operand) => operand !== null).map((operand) => typeof operand));
  return types.size === 1 ? (['number', 'boolean'] as const).find((type) => types.has(type)) : undefined;
}

/** Reads the users of `--users`, and warns of attributes that the rules look at and none of them has. */
export function givenUsers(path: string, pairs: Pair<Payload>[], declared: Attributes | undefined): Context[] {
  const asked = comparisonsByAttribute(pairs);
  const columns = new Map(
    Array.from(asked, ([name, comparisons]) => [name, typeFrom(comparisons, declared?.get(name))]),
  );
  const users = readUsers(path, columns);
  const lacking = [...asked.keys()].filter((name) => users.every((user) => getAttribute(user, name) === undefined));
  const names = lacking.slice(0, MAX_NAMES_SHOWN).map((name) => quote(name));
  if (names.length)
    console.error(`warning: No user in ${path} has ${names.join(', ')}, which the changed flags look at.`);
  return users;
}
