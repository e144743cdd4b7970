import type { ValueType } from 'halyard-flags';
import type { User } from '../sdk/vendor';
import { table } from './table';

export type FirebaseValues = Readonly<Record<string, { asString(): string }>>;

/** A custom signal is text, so lists and objects are left out. */
export const toSignals = (user: User): Record<string, string> =>
  Object.fromEntries(
    Object.entries(user).flatMap(([name, value]) =>
      value === undefined || typeof value === 'object' ? [] : [[name, `${value as string}`]],
    ),
  );

export const textsOf = (values: FirebaseValues) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, value.asString()]));

function parse(text: string, type: ValueType): unknown {
  if (type === 'string') return text;
  if (type === 'boolean' && /^(1|true|t|yes|y|on)$/i.test(text)) return true;
  if (type === 'boolean' && /^(0|false|f|no|n|off|)$/i.test(text)) return false;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Every parameter is text, which the read's type gives a meaning. */
export const firebaseFlags = (texts: Readonly<Record<string, string>>) =>
  table(texts, (text, type) => ({ value: parse(text, type), reason: 'UNKNOWN' }), true);
