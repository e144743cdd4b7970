import { isRecord, own } from '../../../rules/src';
import { fieldsOf, hasOnly, keyed, listed, type Format } from './format';

/** The definitions of a flagd file, which may be wrapped in the Kubernetes operator's resource. */
export function flagdPart(document: unknown) {
  const { kind, spec } = fieldsOf(document);
  const { flagSpec } = fieldsOf(spec);
  return kind === 'FeatureFlag' && isRecord(flagSpec)
    ? { part: flagSpec, path: ['spec', 'flagSpec'] }
    : { part: fieldsOf(document), path: [] };
}

export const flagd: Format = {
  id: 'flagd',
  name: 'a flagd file',
  read(document) {
    const { part, path } = flagdPart(document);
    const entries = keyed(part.flags, [...path, 'flags']);
    const fits = entries?.length
      ? entries.some(({ fields }) => 'variants' in fields && ('state' in fields || 'defaultVariant' in fields))
      : isRecord(part.flags) && hasOnly(part, ['flags', '$evaluators', 'metadata']);
    if (!fits) return undefined;
    return entries?.map(({ key, path, fields: { variants, metadata, description } }) => ({
      key,
      path,
      values: Object.values(fieldsOf(variants)),
      closed: Object.keys(fieldsOf(variants)).length > 1,
      description: description ?? fieldsOf(metadata).description,
    }));
  },
};

const SCHEMA_TYPES: Record<string, string> = {
  boolean: 'boolean',
  string: 'string',
  integer: 'number',
  float: 'number',
};

export const manifest: Format = {
  id: 'manifest',
  name: 'an OpenFeature manifest',
  read(document) {
    const { flags } = fieldsOf(document);
    const entries = keyed(flags, ['flags']);
    // A service lists the flags, and calls the type `type`.
    const fits = entries?.some(
      ({ fields }) => 'flagType' in fields || (Array.isArray(flags) && 'type' in fields && 'defaultValue' in fields),
    );
    if (!fits) return undefined;
    return entries?.map(({ key, path, fields: { flagType, type, defaultValue, description, schema } }) => {
      const declared = own(SCHEMA_TYPES, String(flagType ?? type));
      return { key, path, values: [defaultValue], description, schema: declared ? { type: declared } : schema };
    });
  },
};

const RESULT_FIELDS = ['key', 'value', 'reason', 'variant', 'metadata', 'errorCode', 'errorDetails'];

export const ofrep: Format = {
  id: 'ofrep',
  name: 'an OFREP reply',
  reply: true,
  read(document) {
    const entries = listed(fieldsOf(document).flags, ['flags'], 'key');
    const fits =
      entries?.some(({ fields }) => 'reason' in fields || 'errorCode' in fields) ||
      (hasOnly(document, ['flags', 'metadata', 'eventStreams']) &&
        entries?.every(({ fields }) => hasOnly(fields, RESULT_FIELDS)));
    return fits ? entries?.map(({ key, path, fields }) => ({ key, path, values: [fields.value] })) : undefined;
  },
};

export const ofrepSingle: Format = {
  id: 'ofrep',
  name: 'an OFREP reply for one flag',
  reply: true,
  partial: true,
  read(document) {
    const { key, reason, value } = fieldsOf(document);
    const fits = typeof key === 'string' && typeof reason === 'string' && /^[A-Z_]+$/.test(reason);
    return fits && hasOnly(document, RESULT_FIELDS) ? [{ key, path: ['key'], values: [value] }] : undefined;
  },
};
