import { isComposite, isRecord, own, type Payload } from '../../../rules/src';
import { causeOf } from '../failure';
import type { Path } from '../file/tree';
import { suggest, suggester } from '../suggest';
import { quote } from '../text';
import { doubt, warn, type Finding } from './finding';

/** Their operands are data, in which a key means nothing. */
const LITERAL_OPERANDS = ['$eq', '$ne', '$in', '$nin', '$ini', '$nini'];
const LOGICAL_OPERATORS = ['$and', '$or', '$nor', '$not'];

function* checkPattern(pattern: string, path: Path): Generator<Finding> {
  try {
    new RegExp(pattern);
  } catch (error) {
    yield {
      path,
      part: 'value',
      code: 'bad-pattern',
      message: `${quote(pattern)} is not a regular expression: ${causeOf(error).split(': ').at(-1)?.toLowerCase()}.`,
      fix: 'Put a backslash before a ( [ * + or ? that stands for itself.',
    };
  }
}

/** Finds what the schema cannot see in a condition: bad patterns, missing groups and operators without their `$`. */
export function conditionChecker({ savedGroups }: Payload, operators: string[]) {
  const groups = isRecord(savedGroups) ? savedGroups : {};

  const suggestGroup = suggester(Object.keys(groups));

  /** `$inGroup` reads only lists, and `$savedGroup` only groups that have a type. */
  function* checkGroup(id: unknown, path: Path, asList: boolean): Generator<Finding> {
    if (typeof id !== 'string') return;
    const group = own(groups, id);
    if (asList ? isRecord(group) && group.type === 'condition' : Array.isArray(group)) {
      const fix = asList ? `Write { "$savedGroup": { "id": ${quote(id)} } }.` : 'Test an attribute with $inGroup.';
      const message = `${quote(id)} is ${asList ? 'a condition' : 'a bare list'}, so this matches nobody.`;
      yield* warn(path, doubt('wrong-group', message, fix), 'value');
    }
    if (group !== undefined) return;
    const fix = suggestGroup(id, 'Add it under "savedGroups", beside "features".');
    yield { path, part: 'value', code: 'missing-group', message: `No saved group has the id ${quote(id)}.`, fix };
  }

  return function* check(condition: unknown, path: Path, ofAttribute = false): Generator<Finding> {
    if (!isComposite(condition)) return;
    const keys = Object.keys(condition);
    for (const key of keys) {
      const operand = condition[key];
      const here = [...path, key];
      const forgotten = ofAttribute
        ? keys.every((name) => operators.includes(`$${name}`)) && key !== 'type' && key !== 'size'
        : ['and', 'or', 'nor'].includes(key) && Array.isArray(operand) && operand.some(isRecord);
      if (forgotten) {
        const message = `${quote(key)} has no $, so it is no operator.`;
        yield { path: here, code: 'unknown-operator', message, fix: `Did you mean ${quote(`$${key}`)}?` };
      } else if (key === '$regex' || key === '$regexi') {
        if (typeof operand === 'string') yield* checkPattern(operand, here);
      } else if (key === '$inGroup' || key === '$notInGroup') {
        yield* checkGroup(operand, here, true);
      } else if (key === '$savedGroup') {
        if (isRecord(operand)) yield* checkGroup(operand.id, [...here, 'id'], false);
      } else if (!LITERAL_OPERANDS.includes(key)) {
        yield* check(operand, here, key === '$not' ? ofAttribute : !key.startsWith('$') && !Array.isArray(condition));
      }
    }
  };
}

/** A prerequisite's condition is tested against `{ value }`, so any other field is never there. */
export function* checkParentFields(condition: unknown, path: Path): Generator<Finding> {
  if (!isComposite(condition)) return;
  for (const [key, operand] of Object.entries(condition)) {
    if (Array.isArray(condition) || LOGICAL_OPERATORS.includes(key)) {
      yield* checkParentFields(operand, [...path, key]);
    } else if (!/^(\$|value(\.|$))/.test(key)) {
      const message = `A prerequisite's condition sees only "value", and never ${quote(key)}.`;
      const fix = suggest(
        key,
        ['value'],
        'Write it like { "value": true }; attributes go in the rule\'s own "condition".',
      );
      yield { path: [...path, key], code: 'unknown-field', message, fix };
    }
  }
}
