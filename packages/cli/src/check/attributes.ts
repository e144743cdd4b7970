import { isRecord } from '../../../rules/src';
import type { Attribute, Attributes } from '../file/attributes';
import { isPatternOperator, isVersionOperator, literalsOf, ORDER_OPERATORS } from '../file/conditionParts';
import type { Comparison, Demand } from '../file/conditionParts';
import type { Path } from '../file/tree';
import { suggest, suggester } from '../suggest';
import { quote } from '../text';
import { badDate, isIsoDate } from './dates';
import { warn, type Finding } from './finding';

/** The paths that lead to a dotted one: `a` and `a.b` for `a.b.c`. */
const parentsOf = (name: string) => Array.from(name.matchAll(/\./g), ({ index }) => name.slice(0, index));

const mismatch = (path: Path, message: string, fix: string): Finding => ({
  path,
  part: 'value',
  code: 'invalid-value',
  message,
  fix,
});

function* checkValue(
  name: string,
  { type, values }: Attribute,
  value: unknown,
  path: Path,
  operator: string,
): Generator<Finding, void, void> {
  if (value === null) return;
  if (values) {
    const fold = (text: unknown) =>
      /^\$n?ini$/.test(operator) && typeof text === 'string' ? text.toLowerCase() : text;
    if (values.some((allowed) => fold(allowed) === fold(value))) return;
    const fix = suggest(typeof value === 'string' ? value : '', values.map(String), `It is one of ${quote(values)}.`);
    return yield mismatch(path, `${quote(name)} is never ${quote(value, 40)}.`, fix);
  }
  const wanted = type === 'date' || type === 'version' ? 'string' : type?.replace('[]', '');
  if (wanted && typeof value !== wanted) {
    const fix = Array.isArray(value)
      ? 'For several values, use $in.'
      : wanted === 'string'
        ? 'Put it in quotes.'
        : `Write a ${wanted}, without quotes.`;
    yield mismatch(path, `${quote(name)} is declared as ${type}, so it never matches ${quote(value, 40)}.`, fix);
  } else if (type === 'date' && !isIsoDate(value as string)) {
    yield* warn(path, badDate(value as string), 'value');
  }
}

function* checkComparison(name: string, attribute: Attribute, comparison: Comparison): Generator<Finding, void, void> {
  const { operator, operand, path, of } = comparison;
  const { type, values } = attribute;
  const declared = `${quote(name)} is declared as ${type ?? 'a single value'}`;
  const isList = Boolean(type?.endsWith('[]'));
  if (!type && !values) return;
  if ((of || operator === '$elemMatch') && !isList) {
    return yield mismatch(
      path,
      `${declared}, and this operator takes a list.`,
      'Use $in, or compare the value itself.',
    );
  }
  if (of === 'length' || (isList && !operator && Array.isArray(operand))) return;
  if (isList && !of && !/^\$(n?ini?|exists|type|elemMatch|inGroup|notInGroup)$/.test(operator)) {
    return yield mismatch(
      path,
      `${declared}, and a list is not compared as one value.`,
      'Use $in, $all or $elemMatch.',
    );
  }
  if (ORDER_OPERATORS.includes(operator)) {
    if (type !== 'version') return yield* checkValue(name, { type }, operand, path, operator);
    yield mismatch(path, `${declared}, and ${operator} does not compare versions.`, `Write $v${operator.slice(1)}.`);
  }
  if ((isPatternOperator(operator) || isVersionOperator(operator)) && type && /^(number|boolean|object)/.test(type)) {
    yield mismatch(path, `${declared}, and ${operator} takes text.`, 'Use another operator.');
  }
  for (const literal of literalsOf(comparison))
    yield* checkValue(name, attribute, literal.value, literal.path, operator);
}

/** Holds rules to the declared context. Without a declaration it finds nothing. */
export function attributeChecker(attributes: Attributes | undefined) {
  const names = [...(attributes?.keys() ?? [])];
  // Rules hash `id` unless they say otherwise, so it needs no declaring.
  const implied = new Set(['id', ...names.flatMap(parentsOf)]);
  const suggestName = suggester([...names, 'id']);
  const isOpen = (name: string) => /^object|\[\]$/.test(attributes?.get(name)?.type ?? '');

  function* checkName(name: unknown, path: Path, part: Finding['part']): Generator<Finding, void, void> {
    if (!attributes || typeof name !== 'string' || attributes.has(name) || implied.has(name)) return;
    if (parentsOf(name).some(isOpen)) return;
    const fix = suggestName(name, 'Declare it under "attributes".');
    yield { path, part, code: 'unknown-attribute', message: `The context has no attribute ${quote(name)}.`, fix };
  }

  function* checkDemand({ attribute: name, path, comparisons }: Demand): Generator<Finding, void, void> {
    const attribute = attributes?.get(name);
    if (!attribute) return yield* checkName(name, path, 'key');
    for (const comparison of comparisons) yield* checkComparison(name, attribute, comparison);
  }

  /** The `fields` of `holder` name attributes. */
  function* checkFields(holder: unknown, path: Path, ...fields: string[]): Generator<Finding, void, void> {
    if (isRecord(holder)) for (const field of fields) yield* checkName(holder[field], [...path, field], 'value');
  }

  return { has: (name: string) => Boolean(attributes?.has(name)), checkDemand, checkFields };
}
