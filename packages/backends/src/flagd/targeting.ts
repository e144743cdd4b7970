import jsonLogic, { type RulesLogic } from 'json-logic-js';
import { checkNesting, isRecord, own } from '../../../rules/src';
import { fractional } from './fractional';
import { semVer } from './semVer';
import { missing, missingSome, variable } from './variables';

/** Evaluates a rule. `data` is the context, or the current item inside `map`, `some` and their kin. */
export type Targeting = (data: unknown, defaultBucketBy: string | undefined) => unknown;

type Operator = (args: readonly unknown[], data: unknown, defaultBucketBy: string | undefined) => unknown;
type Loop = (items: readonly unknown[], body: (item: unknown) => unknown, initial: unknown) => unknown;

const { truthy } = jsonLogic;

const affix =
  (method: 'startsWith' | 'endsWith'): Operator =>
  ([text, part, ...rest]) =>
    typeof text === 'string' && typeof part === 'string' && !rest.length ? text[method](part) : null;

// The library has one operator table, which the app may be using too. Ours stay out of it, and so the loops, whose
// bodies may hold ours, are run here as well.
const OPERATORS: Readonly<Record<string, Operator>> = {
  fractional: (args, _data, defaultBucketBy) => fractional(args, defaultBucketBy),
  sem_ver: semVer,
  starts_with: affix('startsWith'),
  ends_with: affix('endsWith'),
  var: variable,
  missing,
  missing_some: missingSome,
  // A read never logs.
  log: ([value]) => value,
};

const LOOPS: Readonly<Record<string, Loop>> = {
  map: (items, body) => items.map(body),
  filter: (items, body) => items.filter((item) => truthy(body(item))),
  reduce: (items, body, initial) => items.reduce((accumulator, current) => body({ accumulator, current }), initial),
  all: (items, body) => items.length > 0 && items.every((item) => truthy(body(item))),
  some: (items, body) => items.some((item) => truthy(body(item))),
  none: (items, body) => !items.some((item) => truthy(body(item))),
};

/** Named one by one, so that a flag cannot call the operators that an app has added to the library. */
const LIBRARY_OPERATORS = 'if ?: and or ! !! == === != !== < <= > >= + - * / % min max in cat substr merge';

/** The library gets its arguments as variables that are worked out on demand, so `if`, `and` and `or` stop early. */
function byLibrary(name: string, args: readonly Targeting[]): Targeting {
  const logic = { [name]: args.map((_, index) => ({ var: index })) } as RulesLogic;
  return (data, bucketBy) =>
    jsonLogic.apply(logic, new Proxy({}, { get: (_, index) => args[Number(index)]?.(data, bucketBy) })) as unknown;
}

function operation(name: string, args: readonly Targeting[]): Targeting {
  if (LIBRARY_OPERATORS.split(' ').includes(name)) return byLibrary(name, args);
  const operator = own(OPERATORS, name);
  if (operator) return (data, bucketBy) => operator(valuesOf(args, data, bucketBy), data, bucketBy);

  const loop = own(LOOPS, name);
  if (!loop) throw new Error(`"${name}" is no operator`);
  const [list, body, initial] = args;
  return (data, bucketBy) => {
    const items = list?.(data, bucketBy);
    return loop(Array.isArray(items) ? items : [], (item) => body?.(item, bucketBy), initial?.(data, bucketBy) ?? null);
  };
}

const valuesOf = (rules: readonly Targeting[], ...given: Parameters<Targeting>) => rules.map((rule) => rule(...given));

/**
 * Turns a JsonLogic rule with flagd's operators into closures, generating no code. Throws when the rule is malformed.
 * `evaluators` is what `$ref` may name; there are none inside an evaluator.
 */
export function compileTargeting(rule: unknown, evaluators: Readonly<Record<string, unknown>> | undefined): Targeting {
  const compileAll = (rules: readonly unknown[]) => rules.map((item) => compileTargeting(item, evaluators));
  if (Array.isArray(rule)) {
    const items = compileAll(rule);
    return (data, bucketBy) => valuesOf(items, data, bucketBy);
  }
  const [entry, ...others] = isRecord(rule) ? Object.entries(rule) : [];
  if (!entry || others.length) return () => rule;

  const [name, operand] = entry;
  if (name !== '$ref') return operation(name, compileAll(Array.isArray(operand) ? operand : [operand]));
  if (!evaluators) throw new Error('one of "$evaluators" has a "$ref", which flagd does not support');
  const shared = own(evaluators, String(operand));
  if (shared === undefined) throw new Error(`"$evaluators" has no "${String(operand)}"`);
  checkNesting(shared);
  return compileTargeting(shared, undefined);
}
