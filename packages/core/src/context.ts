import { isComposite, isRecord } from '../../rules/src';

export type Attributes = Readonly<Record<string, unknown>>;

const MAX_DEPTH = 64;

function copy(value: unknown, depth: number): unknown {
  if (!isComposite(value)) return value;
  if (depth > MAX_DEPTH) throw new Error(`The context is circular or nested above ${MAX_DEPTH} levels.`);
  if (value instanceof Date) return new Date(value);
  if (Array.isArray(value)) return Object.freeze(value.map((item) => copy(item, depth + 1)));
  const result = { ...value };
  for (const key of Object.keys(result)) result[key] = copy(result[key], depth + 1);
  return Object.freeze(result);
}

/** A frozen copy, so that results can be remembered for as long as the context is the same object. */
export function copyContext(context: unknown): Attributes {
  if (!isRecord(context)) throw new Error('The context must be an object of attributes.');
  return copy(context, 0) as Attributes;
}
