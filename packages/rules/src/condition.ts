import { equal, isComposite, own } from './equal';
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

/** Compiles what a condition says about one value: a literal to equal, or operators. */
function compileValue(expected: unknown, ignoreCase?: boolean): Test {
  if (expected === null || (expected !== undefined && !isComposite(expected))) {
    return (value, { rules }) => {
      if (rules.loose && expected !== null) value = coerce(value, expected);
      return ignoreCase ? lowerCase(value) === lowerCase(expected) : value === expected;
    };
  }
  if (!hasOnlyOperators(expected)) {
    return (value) => isComposite(value) && JSON.stringify(value) === JSON.stringify(expected);
  }
  return join(
    false,
    entriesOf(expected),
    ([name, operand]) =>
      (comparisons[name] ?? nestedOperators[name])?.(operand) ?? (name in connectives ? never : () => null),
  );
}

const someElement =
  (test: Test): Test =>
  (list, scope) =>
    decide(true, [test], list as unknown[], scope);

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
  $savedGroup: (reference) => (attributes, scope) => {
    const { id, attributeKey } = (reference ?? {}) as { id?: unknown; attributeKey?: string };
    const { rules, within = [] } = scope;
    const group =
      typeof id === 'string' &&
      (attributeKey === undefined || typeof attributeKey === 'string') &&
      !within.includes(id) &&
      rules.tables.groups.get(id);
    return !!group && group.matches(attributes, { ...scope, within: [...within, id] }, attributeKey);
  },
};

/** Compiles a condition on an object's attributes. */
export const compileCondition = (condition: unknown): Test =>
  join(false, entriesOf(condition), ([name, operand]) =>
    name === '$not'
      ? not(compileCondition(operand))
      : (own(connectives, name)?.(operand) ?? atPath(name, compileValue(operand))),
  );

/** `compileCondition` for a whole payload. Flags repeat each other's conditions, and equal ones share one test. */
export function sharingConditions(): typeof compileCondition {
  const known = new Map<string, [condition: unknown, test: Test]>();
  return (condition) => {
    const json = JSON.stringify(condition);
    let entry = known.get(json);
    // JSON leaves out `undefined`, so the same text does not prove the same condition.
    if (!entry || !equal(entry[0], condition)) known.set(json, (entry = [condition, compileCondition(condition)]));
    return entry[1];
  };
}

/** Whether a condition holds. One that is unknown or throws does not. */
export function passes(test: Test, scope: Scope, attributes: unknown = scope.subject.context): boolean {
  try {
    return !!test(attributes, scope);
  } catch {
    return false;
  }
}
