import { isRecord, own } from '../../../rules/src';
import type { FlagFile } from './flagFile';

/** The types that `attributes` can name, and what each is in TypeScript. */
export const ATTRIBUTE_TYPES = {
  string: 'string',
  number: 'number',
  boolean: 'boolean',
  date: 'string',
  version: 'string',
  object: 'Record<string, unknown>',
  'string[]': 'readonly string[]',
  'number[]': 'readonly number[]',
  'object[]': 'readonly Record<string, unknown>[]',
} as const;

type AttributeType = keyof typeof ATTRIBUTE_TYPES;

/** One attribute of the context. With neither `type` nor `values`, its declaration is wrong. */
export interface Attribute {
  type?: AttributeType | undefined;
  /** The only values that it has. */
  values?: unknown[] | undefined;
  required?: boolean;
  description?: unknown;
}

/** By name or dotted path. */
export type Attributes = ReadonlyMap<string, Attribute>;

function toAttribute(written: unknown): Attribute {
  const { type, required, description } = isRecord(written) ? written : ({ type: written } as Record<string, unknown>);
  return {
    type: typeof type === 'string' && own(ATTRIBUTE_TYPES, type) ? (type as AttributeType) : undefined,
    values: Array.isArray(type) ? type : undefined,
    required: required === true,
    description,
  };
}

/** The declared context, if the file declares it. */
export function attributesOf({ bare, foreign, root }: FlagFile): Attributes | undefined {
  const written = bare || foreign ? undefined : root.children?.get('attributes')?.node.value;
  if (!isRecord(written)) return undefined;
  return new Map(Object.entries(written).map(([name, declaration]) => [name, toAttribute(declaration)]));
}
