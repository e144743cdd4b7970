import { isComposite, isRecord } from '../../../rules/src';
import { asList, asString, equals, isTrue, less, mismatch, toNumber, toText } from './coercion';
import { fractional } from './fractional';
import { semVer } from './semVer';
import { missing, missingSome, variable } from './variables';

/** Takes its operand already evaluated. That is a list of arguments as a rule, though one may stand alone. */
type Operator = (operand: unknown, data: unknown) => unknown;
type Test = (a: unknown, b: unknown) => boolean;

const numbers = (operand: unknown) => asList(operand).map(toNumber);
const atMost: Test = (a, b) => less(a, b) || equals(a, b);

/** With three arguments, an ordering holds for both pairs of neighbours. */
const ordering = (test: Test) => (operand: unknown) => {
  const [a, b, ...rest] = asList(operand);
  return b !== undefined && test(a, b) && (rest.length !== 1 || test(b, rest[0]));
};

function looselyEqual(operand: unknown) {
  const [a, b] = asList(operand);
  return b !== undefined && equals(a, b);
}

const strictlyEqual = (operand: unknown) =>
  Array.isArray(operand) && typeof operand[0] === typeof operand[1] && looselyEqual(operand);

const holds = (operand: unknown) => isTrue(Array.isArray(operand) ? operand[0] : operand);

/** `[part, text]`, or `[item, list]`, where a list within the list is a range of numbers. */
function isIn(operand: unknown) {
  const [needle = mismatch('an argument'), haystack] = asList(operand);
  if (typeof haystack === 'string') return haystack.includes(asString(needle));
  const matches = (item: unknown) => {
    if (!Array.isArray(item))
      return needle === (typeof needle === 'number' ? toNumber(item) : item) && !isComposite(item);
    const [least, most = mismatch('both ends of a range')] = item as unknown[];
    return toNumber(needle) >= toNumber(least) && toNumber(needle) <= toNumber(most);
  };
  return Array.isArray(haystack) && haystack.some(matches);
}

/** `[list, wanted]` holds if the list has `every` wanted item, or `some`. */
const contains = (quantifier: 'every' | 'some') => (operand: unknown) => {
  if (!Array.isArray(operand) || operand.length !== 2 || !operand.every(Array.isArray)) return false;
  const [list, wanted] = operand as [unknown[], unknown[]];
  const present = new Set(list);
  return wanted[quantifier]((item) => !isComposite(item) && present.has(item));
};

/** `[text, start, length?]`, in characters; negative numbers count from the end. */
function substring(operand: unknown) {
  const [text, start, ...rest] = asList(operand);
  const characters = [...toText(text)];
  const fromEnd = (index: number) => (index < 0 ? characters.length + index : index);
  const from = fromEnd(Math.trunc(toNumber(start)));
  if (from < 0 || from > characters.length) return characters.join('');
  const length = rest.length === 1 ? Math.trunc(toNumber(rest[0])) : Infinity;
  const to = length < 0 ? fromEnd(length) : from + length;
  return to < from ? mismatch('an end after the start') : characters.slice(from, to).join('');
}

function concatenate(operand: unknown) {
  if (typeof operand === 'string') return operand;
  const parts = asList(operand).map(toText);
  return parts.length > 1 ? parts.join('').trim() : parts.join('');
}

/** Combines numbers from the left, or gives `empty` for none. */
const folding = (combine: (a: number, b: number) => number, empty: number | null) => (operand: unknown) => {
  const values = numbers(operand);
  return values.length ? values.reduce((a, b) => combine(a, b)) : empty;
};
const sum = folding((a, b) => a + b, 0);
const difference = folding((a, b) => a - b, 0);

function withProperty(operand: unknown) {
  const [object = null, name, value] = asList(operand);
  return value !== undefined && isRecord(object) ? { ...object, [asString(name)]: value } : object;
}

const affix = (method: 'startsWith' | 'endsWith') => (operand: unknown) => {
  const [text, part, ...rest] = Array.isArray(operand) ? (operand as unknown[]) : [];
  return typeof text === 'string' && typeof part === 'string' && !rest.length ? text[method](part) : null;
};

/** The daemon's operators that evaluate all of their arguments. */
export const OPERATORS: Readonly<Record<string, Operator>> = {
  var: variable,
  missing,
  missing_some: missingSome,

  '!': (operand) => !holds(operand),
  '!!': holds,
  '==': looselyEqual,
  '!=': (operand) => !looselyEqual(operand),
  '===': strictlyEqual,
  '!==': (operand) => !strictlyEqual(operand),
  '<': ordering(less),
  '<=': ordering(atMost),
  '>': ordering((a, b) => less(b, a)),
  '>=': ordering((a, b) => atMost(b, a)),

  '+': (operand) => sum(Array.isArray(operand) ? operand : [operand]),
  '-': (operand) => (asList(operand).length === 1 ? -sum(operand)! : difference(operand)),
  '*': folding((a, b) => a * b, 1),
  '/': folding((a, b) => a / b, 0),
  '%': (operand) => toNumber(asList(operand)[0]) % toNumber(asList(operand)[1]),
  abs: (operand) => Math.abs(toNumber(Array.isArray(operand) ? operand[0] : operand)),
  min: folding((a, b) => (b < a ? b : a), null),
  max: folding((a, b) => (b > a ? b : a), null),

  in: isIn,
  contains_all: contains('every'),
  contains_any: contains('some'),
  contains_none: (operand) => !contains('some')(operand),
  merge: (operand) => (typeof operand === 'object' ? asList(operand).flat() : [operand]),
  set: withProperty,
  cat: concatenate,
  substr: substring,

  starts_with: affix('startsWith'),
  ends_with: affix('endsWith'),
  sem_ver: (operand) => (Array.isArray(operand) ? semVer(operand) : null),
  fractional: (operand, data) => (Array.isArray(operand) && isRecord(data) ? fractional(operand, data) : null),
};
