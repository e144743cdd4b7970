import { isComposite, isRecord, walk } from '../../../rules/src';
import {
  hasOperators,
  isEquality,
  isPatternOperator,
  isVersionOperator,
  LIST_OPERATORS,
  literalsOf,
  ORDER_OPERATORS,
  type Comparison,
  type Demand,
} from '../file/conditionParts';
import type { Path } from '../file/tree';
import { literal, quote } from '../text';
import { badDate, isCompactDate, isDateName, isIsoDate, looksLikeDate } from './dates';
import { doubt, warn, type Doubt, type Finding } from './finding';
import { hiddenCharacter } from './spelling';
import { switchMeaning } from './switches';

// What a condition compares an attribute with, where that matches other users than it seems to.

const SIGNS: Record<string, string> = { '>': '$gt', '>=': '$gte', '<': '$lt', '<=': '$lte', '!=': '$ne', '==': '$eq' };

const literalOnly = (operand: unknown, fix: string) =>
  doubt('literal-match', `${quote(operand, 50)} matches only an attribute that is exactly this.`, fix);

function checkOrder(attribute: string, { operator, operand }: Comparison): Doubt | undefined {
  if (isDateName(attribute) && isCompactDate(operand)) return badDate(operand as string | number);
  if (typeof operand !== 'string' || isIsoDate(operand)) return undefined;
  if (looksLikeDate(operand) || /^(now|today|yesterday)\b|\bago$/i.test(operand)) return badDate(operand);
  if (/^v?\d+(\.\d+){2}/.test(operand) || (/version/i.test(attribute) && /^v?\d/.test(operand))) {
    const message = `${operator} compares letter by letter, so "1.10.0" comes before "1.9.0".`;
    return doubt('bad-version', message, `For a version, write $v${operator.slice(1)}.`);
  }
  if (isDateName(attribute)) return /^\d{4}$/.test(operand) ? undefined : badDate(operand);
  if (!/^\W?\d/.test(operand)) return undefined;
  const message = `${quote(operand)} is text, so no number matches, and texts are compared letter by letter.`;
  return doubt('text-for-number', message, 'For a number, write only digits, without quotes.');
}

function checkVersion({ operator, operand }: Comparison): Doubt | undefined {
  if (typeof operand !== 'string' || /^v?\d+(\.\d+){2,}([-+][\w.+-]+)?$/.test(operand)) return undefined;
  const isShort = /^v?\d+(\.\d+)?$/.test(operand);
  // "2.1" comes just before "2.1.0", which makes no difference to these two.
  if (isShort && (operator === '$vgte' || operator === '$vlt')) return undefined;
  const message = isShort
    ? `${quote(operand)} counts as lower than ${quote(`${operand}.0`)}.`
    : `${quote(operand)} is no single version.`;
  return doubt('bad-version', message, 'Write three numbers, such as "2.1.0", with no range or wildcard.');
}

function checkPattern({ operand }: Comparison): Doubt | undefined {
  const [, source, flags] =
    (typeof operand === 'string' && /^\/(\^.*|.*\$|.+(?=\/i$))\/([gimsu]*)$/.exec(operand)) || [];
  if (!source) return undefined;
  const fix = `Leave them out${flags?.includes('i') ? ', and use $regexi to ignore case' : ''}.`;
  return doubt('stray-character', `The slashes of ${quote(operand)} are a part of the pattern.`, fix);
}

function checkComposite({ operator, operand }: Comparison, attribute: string): Doubt | undefined {
  if (operator) {
    const fix = `For several values, write ${operator === '$ne' ? '$nin' : '$in'}.`;
    return doubt('literal-match', `${operator} takes no list or object, and finds none equal.`, fix);
  }
  if (Array.isArray(operand))
    return literalOnly(operand, `For any one of them, write { "$in": ${quote(operand, 50)} }.`);
  const [field] = Object.keys(operand as object);
  if (field === undefined) return doubt('empty-condition', '{} matches everyone.', 'Give a value or an operator.');
  let nestsOperators = false;
  walk(operand, (inner) => (nestsOperators ||= hasOperators(inner)));
  // `type` and `size` are operators that lack their `$` as likely as they are fields, and may be the whole object.
  if (!nestsOperators && (field === 'type' || field === 'size')) return undefined;
  return literalOnly(operand, `To test a field, write its path: ${quote(`${attribute}.${field}`)}.`);
}

function checkText(text: string, attribute: string, isPlain: boolean, isDeclared: boolean): Doubt | undefined {
  const [, sign = '', rest = ''] = /^([<>]=?|[!=]=)\s*(.+)$/.exec(text) ?? [];
  if (sign) return literalOnly(text, `Write { "${SIGNS[sign]}": ${isNaN(Number(rest)) ? literal(rest) : rest} }.`);
  if (/^\*.|.\*$/.test(text)) return literalOnly(text, 'There are no wildcards; use $regex.');
  const isSeveral = /^[\w.@-]+(\s*[,;|]+\s*[\w.@-]+|\s+or\s+[\w.@-]+)+$|^[A-Z]{2}( [A-Z]{2})+$/.test(text);
  if (isPlain && isSeveral)
    return literalOnly(text, 'For several values, write { "$in": [a, b] }; else put it in quotes.');
  if (/^[\w-]+\.$/.test(text) && text === text.toLowerCase()) return literalOnly(text, 'Remove the full stop.');
  if (isDeclared) return hiddenCharacter(text);
  if (looksLikeDate(text) && !/^\d{4}-\d\d-\d\d|^\d{4}\./.test(text)) return badDate(text);
  const meaning = (isPlain ? /^(on|off|yes|no|true|false)$/i : /^(true|false)$/i).test(text)
    ? switchMeaning(text, attribute)
    : undefined;
  if (meaning === undefined) return hiddenCharacter(text);
  const fix = `For a boolean, write ${meaning} without quotes; else declare the attribute as a string under "attributes".`;
  return doubt('text-for-boolean', `${quote(text)} is text, which does not match the boolean ${meaning}.`, fix);
}

/** A list of ids in which YAML took some for numbers. */
export function* checkMixedList(list: unknown, path: Path): Generator<Finding> {
  if (!Array.isArray(list) || !list.some((item) => typeof item === 'string')) return;
  for (const [index, item] of list.entries()) {
    const isListedTwice = () => list.length < 100 && list.includes(String(item));
    if (typeof item === 'string' || item === null || isListedTwice()) continue;
    const fix = isComposite(item)
      ? 'Look for a dash, bracket or colon too many.'
      : 'If it is text too, put it in quotes.';
    const kind = Array.isArray(item) ? 'a list' : isRecord(item) ? 'an object' : `a ${typeof item}`;
    yield* warn(
      [...path, index],
      doubt('mixed-list', `${quote(item, 40)} is ${kind} among texts, and matches no text.`, fix),
      'value',
    );
  }
}

interface Surroundings {
  /** Whether the text at a path is written without quotes. */
  isPlain(path: Path): boolean;
  /** Whether the attribute's type is known, which leaves less to guess. */
  isDeclared: boolean;
}

export function* checkOperands(
  { attribute, comparisons }: Demand,
  { isPlain, isDeclared }: Surroundings,
): Generator<Finding> {
  for (const comparison of comparisons) {
    const { operator, operand, path } = comparison;
    if (ORDER_OPERATORS.includes(operator)) yield* warn(path, checkOrder(attribute, comparison), 'value');
    else if (isVersionOperator(operator)) yield* warn(path, checkVersion(comparison), 'value');
    else if (isPatternOperator(operator)) yield* warn(path, checkPattern(comparison), 'value');
    else if (LIST_OPERATORS.includes(operator)) yield* checkMixedList(operand, path);
    else if (isEquality(operator) && isComposite(operand) && (operator || !isDeclared)) {
      yield* warn(path, checkComposite(comparison, attribute), 'value');
    }

    const literals = literalsOf(comparison);
    // Among other words, `no` and `on` are words too.
    const amongWords =
      literals.length > 1 && literals.some(({ value }) => switchMeaning(value, attribute) === undefined);
    for (const { value, path } of literals) {
      if (typeof value !== 'string') continue;
      const isSure = isDeclared || (amongWords && value.length < 4);
      yield* warn(path, checkText(value, attribute, isPlain(path), isSure), 'value');
    }
  }
}
