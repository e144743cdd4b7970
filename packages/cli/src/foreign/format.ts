import { isRecord } from '../../../rules/src';
import type { Path } from '../file/tree';

type Fields = Record<string, unknown>;

/** What another backend's document tells of one flag. */
export interface ForeignFlag {
  key: string;
  /** Where its entry is written. */
  path: Path;
  /** The values that it is known to give. */
  values: unknown[];
  /** Whether it can give no others. */
  closed?: boolean;
  /** The JSON Schema of its values. */
  schema?: unknown;
  description?: unknown;
  /** The keys of its prerequisites. */
  needs?: string[];
}

/** A kind of document of another backend. */
export interface Format {
  id: 'flagd' | 'manifest' | 'ofrep' | 'unleash' | 'novi' | 'posthog' | 'launchdarkly';
  /** For a message, as in "a flagd file". */
  name: string;
  /** Whether a service wrote it, so that editing it would change no flag. */
  reply?: boolean;
  /** Whether it leaves out flags that exist. */
  partial?: boolean;
  /** `undefined` for a document of another kind. */
  read(document: unknown): ForeignFlag[] | undefined;
}

export const fieldsOf = (value: unknown): Fields => (isRecord(value) ? value : {});

export const itemsOf = (list: unknown) => (Array.isArray(list) ? list.map(fieldsOf) : []);

/** Whether an object has no fields but these. A bare map of ours may have a flag named `flags` among its others. */
export const hasOnly = (document: unknown, names: string[]) =>
  Object.keys(fieldsOf(document)).every((name) => names.includes(name));

export interface Entry {
  key: string;
  path: Path;
  fields: Fields;
}

/** The items of a list at `path`, each under the key in its field `name`. */
export function listed(list: unknown, path: Path, name: string): Entry[] | undefined {
  if (!Array.isArray(list)) return undefined;
  const entries = list.flatMap((item, index) => {
    const fields = fieldsOf(item);
    const key = fields[name];
    return typeof key === 'string' ? [{ key, path: [...path, index], fields }] : [];
  });
  return entries.length || !list.length ? entries : undefined;
}

/** The entries of an object at `path`, or of a list whose items have a `key`. */
export const keyed = (flags: unknown, path: Path): Entry[] | undefined =>
  isRecord(flags)
    ? Object.entries(flags).map(([key, fields]) => ({ key, path: [...path, key], fields: fieldsOf(fields) }))
    : listed(flags, path, 'key');
