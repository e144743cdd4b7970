import { own } from '../../../rules/src';
import type { Path } from '../file/tree';
import { quote } from '../text';
import { doubt, warn, type Finding } from './finding';

const always = () => true;
const isNumber = (value: unknown) => typeof value === 'number';

/** The fields of a rule or a flag, and how each is told from an attribute or a value's field of the same name. */
const FIELDS: Record<string, (value: unknown, within: 'condition' | 'value') => boolean> = {
  coverage: (value, within) => isNumber(value) || (within === 'condition' && /^\d/.test(String(value))),
  force: (_, within) => within === 'condition',
  condition: (value) => typeof value === 'object',
  parentConditions: always,
  variations: (value, within) => within === 'condition' && Array.isArray(value),
  weights: (value, within) => within === 'condition' && Array.isArray(value),
  range: (value, within) => within === 'condition' && Array.isArray(value),
  ranges: (value, within) => within === 'condition' && Array.isArray(value),
  filters: (value, within) => within === 'condition' && Array.isArray(value),
  namespace: (value, within) => within === 'condition' && Array.isArray(value),
  seed: (value, within) => within === 'condition' && typeof value === 'string',
  hashAttribute: always,
  fallbackAttribute: always,
  hashVersion: always,
  bucketVersion: always,
  minBucketVersion: always,
  disableStickyBucketing: always,
  rules: (value) =>
    Array.isArray(value) && value.some((rule) => 'force' in Object(rule) || 'variations' in Object(rule)),
};

/** A field that was indented one step too far, into the condition or the value above it. */
export function checkMisplaced(field: string, value: unknown, path: Path, within: 'condition' | 'value'): Finding[] {
  if (!own(FIELDS, field)?.(value, within)) return [];
  const effect = within === 'condition' ? 'an attribute that users must have' : 'a part of the value';
  const message = `${quote(field)} is inside the ${within}, so it is read as ${effect}.`;
  return warn(path, doubt('misplaced-field', message, `Move it out of the ${within}; in YAML, indent it less.`));
}
