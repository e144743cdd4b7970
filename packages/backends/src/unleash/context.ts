import { isComposite, isRecord } from '../../../rules/src';
import type { Attributes } from '../http';

/** A context as Unleash takes it: a few fields of its own, and everything as text. */
export interface UnleashContext {
  fields: Record<string, string>;
  properties: Record<string, string>;
}

const FIELDS = ['appName', 'environment', 'userId', 'sessionId', 'remoteAddress', 'currentTime'];

function toText(value: unknown): string {
  if (value instanceof Date) return value.toJSON();
  if (Array.isArray(value)) return value.map(toText).join();
  return isComposite(value) ? JSON.stringify(value) : String(value);
}

const present = (entries: [string, unknown][]) =>
  Object.fromEntries(entries.filter(([, value]) => value != null).map(([name, value]) => [name, toText(value)]));

/** Sorts attributes into Unleash's fields and its properties. `defaults` fill the fields that the context leaves out. */
export function toUnleashContext(context: Attributes, defaults: Attributes): UnleashContext {
  const idName = ['userId', 'targetingKey', 'id'].find((name) => (context[name] ?? '') !== '');
  const nested = isRecord(context.properties) ? context.properties : undefined;
  const others = Object.entries(context).filter(
    ([name]) => name !== idName && !FIELDS.includes(name) && !(nested && name === 'properties'),
  );
  return {
    fields: present(
      FIELDS.map((name) => [name, name === 'userId' ? idName && context[idName] : (context[name] ?? defaults[name])]),
    ),
    properties: present([...others, ...Object.entries(nested ?? {})]),
  };
}

/** The context as the query of a GET request. */
export function toQuery({ fields, properties }: UnleashContext): string {
  const named = Object.entries(properties).map(([name, value]) => [`properties[${name}]`, value] as const);
  // React Native's `URLSearchParams` takes an object only, and garbles a list of pairs.
  return new URLSearchParams({ ...fields, ...Object.fromEntries(named) }).toString();
}
