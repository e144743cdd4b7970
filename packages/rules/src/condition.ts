import { isComposite, isRecord, own } from './equal';
import { isList } from './json';
import { decide, join, never, not } from './logic';
import { comparisons, lowerCase, type Operator } from './operators';
import type { Scope, Test } from './scope';

const entriesOf = Object.entries as (value: unknown) => [string, unknown][];

const hasOnlyOperators = (value: unknown) => !isList(value) && entriesOf(value).every(([name]) => name[0] === '$');

/** Applies a test to the value at a dotted path, which is `null` when it is missing. */
export const atPath = (path: string, test: Test): Test =>
  path
    .split('.')
    .reduceRight<Test>(
      (inner, name) => (value, scope) =>
        inner(isComposite(value) && Object.hasOwn(value, name) ? value[name] : null, scope),
      test,
    );

/** GrowthBook 1.x turns the attribute into the type that it is compared with. */
const coerce = (value: unknown, like: unknown) =>
  typeof like === 'string'
    ? String(value)
    : typeof like === 'number'
      ? Number(value)
      : value === null
        ? value
        : !!value;

const equalTo =
  (expected: unknown, ignoreCase?: boolean): Test =>
  (value, scope) => {
    if (scope.loose) value = coerce(value, expected);
    return ignoreCase ? lowerCase(value) === lowerCase(expected) : value === expected;
  };

/** Compiles what a condition says about one value: a literal to equal, or operators. */
function compileValue(expected: unknown, ignoreCase?: boolean): Test {
  if (expected === null) return comparisons.$eq!(expected);
  if (expected !== undefined && !isComposite(expected)) return equalTo(expected, ignoreCase);
  if (!hasOnlyOperators(expected)) return sameJson(JSON.stringify(expected));
  return join(
    false,
    entriesOf(expected),
    ([name, operand]) =>
      (comparisons[name] ?? nestedOperators[name])?.(operand) ?? (name in connectives ? never : () => null),
  );
}

const sameJson =
  (json: string): Test =>
  (value) =>
    isComposite(value) && JSON.stringify(value) === json;

const someElement =
  (test: Test): Test =>
  (list, scope) =>
    decide(true, list as unknown[], (element) => test(element, scope));

/** Fails for anything but an array. The test is compiled only once an array reaches it. */
function onArray(compile: () => Test): Test {
  let test: Test | undefined;
  return (value, scope) => isList(value) && (test ??= compile())(value, scope);
}

const containsAll =
  (ignoreCase?: boolean): Operator =>
  (list) =>
    isList(list) ? onArray(() => join(false, list, (item) => someElement(compileValue(item, ignoreCase)))) : never;

/** The operators on a value whose operand holds further conditions. */
export const nestedOperators: Readonly<Record<string, Operator>> = {
  $not: (operand) => not(compileValue(operand)),
  $size: (operand) => onArray(() => atPath('length', compileValue(operand))),
  $all: /* @__PURE__ */ containsAll(),
  $alli: /* @__PURE__ */ containsAll(true),
  $elemMatch: (operand) =>
    onArray(() => {
      // Operators test the element itself, and a condition tests its fields.
      const itself = hasOnlyOperators(operand) && !entriesOf(operand).some(([name]) => name in connectives);
      const test = itself ? compileValue(operand) : compileCondition(operand);
      return someElement((element, scope) => element != null && test(element, scope));
    }),
};

/** An empty `$or` passes like an empty `$and`, and so does an operand that has no length. */
const junction =
  (decisive: boolean): Operator =>
  (list) =>
    (list as unknown[]).length ? join(decisive, [list].flat(), compileCondition) : () => true;

/** The keys of a condition, beside `$not`, that name no attribute. */
export const connectives: Readonly<Record<string, Operator>> = {
  $and: /* @__PURE__ */ junction(false),
  $or: /* @__PURE__ */ junction(true),
  $nor: (list) => not(junction(true)(list)),
  $savedGroup: (reference) => {
    const { id, attributeKey } = isRecord(reference) ? reference : ({} as Record<string, unknown>);
    if (typeof id !== 'string' || (attributeKey !== undefined && typeof attributeKey !== 'string')) return never;
    return (attributes, scope) => {
      const { tables, within = [] } = scope;
      const group = !within.includes(id) && tables[1].get(id);
      return group ? group.matches(attributes, { ...scope, within: [...within, id] }, attributeKey) : false;
    };
  },
};

/** Compiles a condition on an object's attributes. */
export const compileCondition = (condition: unknown): Test =>
  join(false, entriesOf(condition), ([name, operand]) =>
    name === '$not'
      ? not(compileCondition(operand))
      : (own(connectives, name)?.(operand) ?? atPath(name, compileValue(operand))),
  );

/** Whether a condition holds. One that is unknown or throws does not. */
export function passes(test: Test, scope: Scope, attributes: unknown = scope.subject.context): boolean {
  try {
    return !!test(attributes, scope);
  } catch {
    return false;
  }
}
