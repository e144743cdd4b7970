import { isRecord } from '../../../rules/src';
import type { Path } from './tree';

/** One thing that a condition asks of a value. */
export interface Comparison {
  /** `''` for a literal, which the value must equal. */
  operator: string;
  operand: unknown;
  /** Where the operand is written. */
  path: Path;
  /** Set if it is asked of a list's length or of its elements, and not of the value itself. */
  of?: 'length' | 'element' | undefined;
}

/** What a condition asks of one attribute. */
export interface Demand {
  attribute: string;
  /** All of it, as it is written. */
  match: unknown;
  path: Path;
  comparisons: Comparison[];
}

export const JUNCTIONS = ['$and', '$or', '$nor'];
export const LIST_OPERATORS = ['$in', '$nin', '$ini', '$nini'];
export const ORDER_OPERATORS = ['$lt', '$lte', '$gt', '$gte'];
export const isEquality = (operator: string) => operator === '' || operator === '$eq' || operator === '$ne';
export const isVersionOperator = (operator: string) => operator.startsWith('$v');
export const isPatternOperator = (operator: string) => operator === '$regex' || operator === '$regexi';

export const hasOperators = (match: unknown): match is Record<string, unknown> =>
  isRecord(match) && Object.keys(match).some((key) => key.startsWith('$'));

function comparisonsOf(match: unknown, path: Path, of?: Comparison['of']): Comparison[] {
  if (!hasOperators(match)) return [{ operator: '', operand: match, path, of }];
  return Object.entries(match).flatMap(([operator, operand]) => {
    const here = [...path, operator];
    if (operator === '$not') return comparisonsOf(operand, here, of);
    if (operator === '$size') return comparisonsOf(operand, here, 'length');
    if (operator === '$elemMatch' && hasOperators(operand)) return comparisonsOf(operand, here, 'element');
    if ((operator === '$all' || operator === '$alli') && Array.isArray(operand)) {
      return operand.flatMap((item, index) => comparisonsOf(item, [...here, index], 'element'));
    }
    return [{ operator, operand, path: here, of }];
  });
}

/** A condition and those within its `$and`, `$or`, `$nor` and `$not`. */
export function* conditionsIn(
  condition: unknown,
  path: Path = [],
): Generator<{ condition: Record<string, unknown>; path: Path }> {
  if (!isRecord(condition)) return;
  yield { condition, path };
  yield* conditionsIn(condition.$not, [...path, '$not']);
  for (const junction of JUNCTIONS) {
    const parts = condition[junction];
    if (!Array.isArray(parts)) continue;
    for (const [index, part] of parts.entries()) yield* conditionsIn(part, [...path, junction, index]);
  }
}

const demandOf = (attribute: string, match: unknown, path: Path = []): Demand => ({
  attribute,
  match,
  path,
  comparisons: comparisonsOf(match, path),
});

/** Everything that a condition asks of attributes, at any depth. */
export function* demandsOf(whole: unknown, start: Path = []): Generator<Demand> {
  for (const { condition, path } of conditionsIn(whole, start)) {
    for (const [attribute, match] of Object.entries(condition)) {
      if (!attribute.startsWith('$')) yield demandOf(attribute, match, [...path, attribute]);
    }
  }
}

/** The single values that a comparison tests for, each with its path. */
export function literalsOf({ operator, operand, path }: Comparison): { value: unknown; path: Path }[] {
  if (isEquality(operator)) return [{ value: operand, path }];
  if (!LIST_OPERATORS.includes(operator) || !Array.isArray(operand)) return [];
  return operand.map((value: unknown, index) => ({ value, path: [...path, index] }));
}
