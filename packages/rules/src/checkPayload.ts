import { expectType } from './json';
import type { Payload } from './payload';

const fieldTypes = {
  features: 'object',
  savedGroups: 'object',
  contextualBandits: 'object',
  experiments: 'array',
  dateUpdated: 'string',
};

/** Checks the types of a payload's own fields, and throws an error that names a wrong one. Flags are not looked at. */
export function checkPayload(value: unknown): Payload {
  expectType(value, 'object', 'The payload');
  for (const [name, type] of Object.entries(fieldTypes)) {
    const field = (value as Record<string, unknown>)[name];
    if (field != null || name === 'features') expectType(field, type, `The payload's ${name}`);
  }
  return value as Payload;
}
