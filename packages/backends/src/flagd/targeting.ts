import { isComposite, isRecord, own } from '../../../rules/src';
import { asList, isTrue, mismatch, toNumber, toText } from './coercion';
import { OPERATORS } from './operators';

/** An operator that decides itself which of its arguments are evaluated, and on what. */
type Control = (args: readonly unknown[], data: unknown) => unknown;

/** A list or an object from the data that stands in a rule. It is never taken for a rule itself. */
class Given {
  constructor(readonly value: unknown) {}
}

/** A rule's operator and operand. An object with more entries or none is a plain value. */
function operationOf(rule: unknown) {
  const entries = isRecord(rule) && !(rule instanceof Given) ? Object.entries(rule) : [];
  return entries.length === 1 ? entries[0] : undefined;
}

/**
 * Evaluates JsonLogic as flagd's daemon does, generating no code. Like the daemon it throws on reaching an unknown
 * operator, or an argument that its operator cannot take.
 */
export function evaluate(rule: unknown, data: unknown): unknown {
  if (rule instanceof Given) return rule.value;
  if (Array.isArray(rule)) return rule.map((item) => evaluate(item, data));
  const [name, operand] = operationOf(rule) ?? [];
  if (name === undefined) return rule;
  const control = own(CONTROLS, name);
  if (control) return control(asList(operand), data);
  const operator = own(OPERATORS, name);
  if (operator) return operator(evaluate(operand, data), data);
  if (name !== '$ref') throw new Error(`"${name}" is no operator`);
  throw new Error(`"$evaluators" has no "${String(operand)}", or names it within an evaluator`);
}

/**
 * Fills in the variables that `data` has. This is how a loop's body sees the context, ahead of its item; a path that is
 * empty or begins with a dot is left for the item.
 */
function bind(rule: unknown, data: unknown): unknown {
  if (Array.isArray(rule)) return rule.map((item) => bind(item, data));
  const [name, operand] = operationOf(rule) ?? [];
  if (name === undefined) return rule;
  if (name !== 'var') return { [name]: bind(operand, data) };
  const value = typeof operand === 'string' && /^(\.|$)/.test(operand) ? null : evaluate(rule, data);
  return isComposite(value) ? new Given(value) : (value ?? rule);
}

/** What a loop runs over. The items of a written list are not evaluated. */
function subjectOf([subject = mismatch('an argument')]: readonly unknown[], data: unknown): unknown {
  const written = (item: unknown): unknown =>
    item instanceof Given ? item.value : Array.isArray(item) ? item.map(written) : item;
  if (Array.isArray(subject)) return written(subject);
  return isRecord(subject) ? evaluate(subject, data) : null;
}

/** Evaluates a loop's body, which must still be an operation once its variables are filled in. */
function run(body: unknown, item: unknown): unknown {
  const isOperation = isRecord(body instanceof Given ? body.value : body);
  return isOperation ? evaluate(body, item) : mismatch('an operation to apply to each item');
}

/** The items of `all`, `some` and `none`, for which anything false is an empty list. */
function itemsOf(args: readonly unknown[], data: unknown) {
  const subject = subjectOf(args, data);
  return isTrue(subject) ? asList(subject) : [];
}

/** The first argument that is `decisive`, else the last. */
const firstThatIs =
  (decisive: boolean): Control =>
  (args, data) => {
    let value: unknown = null;
    for (const arg of args) if (isTrue((value = evaluate(arg, data))) === decisive) break;
    return value;
  };

const conditional: Control = (args, data) => {
  let index = 0;
  while (index + 1 < args.length && !isTrue(evaluate(args[index], data))) index += 2;
  return evaluate(args[index + 1 < args.length ? index + 1 : index] ?? null, data);
};

/** The initial value's type is that of every step. */
const reduce: Control = (args, data) => {
  if (args.length < 3) return 0;
  const initial = evaluate(args[2], data);
  const casts: Record<string, (value: unknown) => unknown> = { boolean: isTrue, number: toNumber, string: toText };
  const cast = casts[typeof initial] ?? mismatch('a boolean, a number or a string to begin with');
  const subject = subjectOf(args, data);
  if (subject === null) return 0;
  const present = asList(subject).filter((item) => item !== null);
  return present.reduce((accumulator, current) => cast(run(args[1], { accumulator, current })), initial);
};

const CONTROLS: Readonly<Record<string, Control>> = {
  if: conditional,
  '?:': conditional,
  and: firstThatIs(false),
  or: firstThatIs(true),
  reduce,
  map: (args, data) =>
    args.length < 2 ? [] : asList(subjectOf(args, data) ?? []).map((item) => evaluate(args[1], item)),
  filter(args, data) {
    const subject = args.length < 2 ? null : subjectOf(args, data);
    if (subject === null) return [];
    const body = bind(args[1], data);
    return asList(subject).filter((item) => isTrue(evaluate(body, item)));
  },
  all(args, data) {
    const items = itemsOf(args, data);
    return items.length > 0 && items.every((item) => isTrue(run(bind(args[1], item), item)));
  },
  some(args, data) {
    const items = itemsOf(args, data);
    const body = items.length && bind(args[1], data);
    return items.some((item) => isTrue(run(bind(body, item), item)));
  },
  none(args, data) {
    const items = itemsOf(args, data);
    const body = items.length && bind(args[1], data);
    return !items.some((item) => isTrue(run(body, item)));
  },
};
