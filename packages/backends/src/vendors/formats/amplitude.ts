import { split } from '../sdk/user';
import type { Attributes, User } from '../sdk/vendor';
import { switchOrVariant, table } from './table';

export type AmplitudeVariants = Readonly<
  Record<string, { key?: string | undefined; value?: string | undefined; payload?: unknown }>
>;

/** The fields of Amplitude's user that have no place among its properties. */
const FIELDS = ['device_id', 'country', 'language', 'platform', 'version', 'groups', 'group_properties'];

/** It leaves out a missing id, as even `undefined` would hide the one from Amplitude Analytics. */
export function toAmplitude({ id, anonymous, ...attributes }: User): Attributes {
  const [fields, properties] = split(attributes, FIELDS);
  return { ...(id && { [anonymous ? 'device_id' : 'user_id']: id }), ...fields, user_properties: properties };
}

export const fromAmplitude = ({ user_id, user_properties, ...fields }: Attributes): User => ({
  id: user_id as string | undefined,
  ...fields,
  ...(user_properties as Attributes),
});

/** A flag is a variant named `on`, or none, or one named `off`. */
export const amplitudeFlags = (variants: AmplitudeVariants) =>
  table(
    variants,
    ({ key, value = key ?? 'off', payload }, type) =>
      switchOrVariant(value === 'on' || (value !== 'off' && value), payload, type),
    true,
  );
