import { isList, typeOf } from './json';
import { never, not } from './logic';
import type { Test } from './scope';
import { sortableVersion } from './version';

/** Compiles an operator with its operand. */
export type Operator = (operand: unknown) => Test;

/** A list is searched this often before it becomes a `Set`, which takes longer to build than so many searches. */
const SEARCHES = 8;

export const lowerCase = (value: unknown): unknown => (typeof value === 'string' ? value.toLowerCase() : value);

/** Tests whether a value, or any element of an array, is in the list. */
export function memberOf(list: unknown[], ignoreCase?: boolean): (value: unknown) => boolean {
  const members = ignoreCase ? list.map(lowerCase) : list;
  let set: Set<unknown> | undefined;
  let searches = 0;
  const has = (value: unknown) => {
    if (ignoreCase) value = lowerCase(value);
    return ++searches > SEARCHES ? (set ??= new Set(members)).has(value) : members.includes(value);
  };
  return (value) => (isList(value) ? value.some(has) : has(value));
}

const inList =
  (wanted: boolean, ignoreCase?: boolean): Operator =>
  (list) =>
    isList(list) ? (wanted ? memberOf(list, ignoreCase) : not(memberOf(list, ignoreCase))) : never;

const inGroup =
  (wanted: boolean): Operator =>
  (id) =>
  (value, scope) => {
    // A group that does not exist is an empty list.
    const { lists } = scope.rules.tables.groups.get(String(id)) ?? { lists: never };
    return !!lists && (wanted ? lists : not(lists))(value, scope);
  };

const pattern =
  (flags?: string): Operator =>
  (source) => {
    try {
      const regex = typeof source === 'string' && new RegExp(source, flags);
      return (value, scope) => regex && (scope.rules.loose || typeof value === 'string') && regex.test(value as string);
    } catch {
      return never;
    }
  };

type Comparison = (a: string, b: string) => boolean;

/** Only two numbers or two strings have an order, unless types are coerced. */
const ordered =
  (compare: Comparison, asVersions?: boolean): Operator =>
  (operand) => {
    const type = typeof operand;
    const bound = asVersions ? sortableVersion(operand) : (operand as string);
    return (value, { rules }) =>
      (rules.loose || (typeof value === type && (type === 'string' || type === 'number'))) &&
      compare(asVersions ? rules.version(value) : (value as string), bound);
  };

const same: Comparison = (a, b) => a === b;
const below: Comparison = (a, b) => a < b;
const atMost: Comparison = (a, b) => a <= b;
const above: Comparison = (a, b) => a > b;
const atLeast: Comparison = (a, b) => a >= b;

/** The operators whose operand is plain data. */
export const comparisons: Readonly<Record<string, Operator>> = {
  $eq: (operand) => (value) => value === operand,
  $ne: (operand) => (value) => value !== operand,
  $lt: /* @__PURE__ */ ordered(below),
  $lte: /* @__PURE__ */ ordered(atMost),
  $gt: /* @__PURE__ */ ordered(above),
  $gte: /* @__PURE__ */ ordered(atLeast),
  $veq: /* @__PURE__ */ ordered(same, true),
  $vne: (operand) => not(ordered(same, true)(operand)),
  $vlt: /* @__PURE__ */ ordered(below, true),
  $vlte: /* @__PURE__ */ ordered(atMost, true),
  $vgt: /* @__PURE__ */ ordered(above, true),
  $vgte: /* @__PURE__ */ ordered(atLeast, true),
  $in: /* @__PURE__ */ inList(true),
  $ini: /* @__PURE__ */ inList(true, true),
  $nin: /* @__PURE__ */ inList(false),
  $nini: /* @__PURE__ */ inList(false, true),
  $inGroup: /* @__PURE__ */ inGroup(true),
  $notInGroup: /* @__PURE__ */ inGroup(false),
  $regex: /* @__PURE__ */ pattern(),
  $regexi: /* @__PURE__ */ pattern('i'),
  $exists: (wanted) => (value) => (value == null) === !wanted,
  $type: (type) => (value) => typeOf(value) === type,
};
