import { isRecord, own } from '../../../rules/src';
import { listOf, propertyName } from './valueType';

const SCALARS: Record<string, string> = { string: 'string', boolean: 'boolean', number: 'number', integer: 'number' };

/** The TypeScript type for the part of JSON Schema that an OpenFeature manifest may use. */
export function schemaType(schema: unknown): string | undefined {
  if (!isRecord(schema)) return undefined;
  const { type, items, properties, required } = schema;
  if (type === 'array') return listOf(schemaType(items) ?? 'unknown');
  if (type !== 'object') return own(SCALARS, String(type));
  const needed = new Set(Array.isArray(required) ? required : []);
  const members = Object.entries(isRecord(properties) ? properties : {}).map(
    ([key, inner]) => `${propertyName(key)}${needed.has(key) ? '' : '?'}: ${schemaType(inner) ?? 'unknown'}`,
  );
  return members.length ? `{ ${members.join('; ')} }` : 'Record<string, unknown>';
}
