import type { Attributes, User } from '../sdk/vendor';
import { table } from './table';

/** LaunchDarkly wants a key, or leave to make one up. The parts of a multi-context have their own. */
export const toLaunchDarkly = ({ id, ...attributes }: User): Attributes =>
  attributes.kind === 'multi'
    ? attributes
    : { kind: 'user', ...(id ? { key: id } : { anonymous: true }), ...attributes };

export const fromLaunchDarkly = ({ key, kind, ...attributes }: Attributes): User => ({
  id: key as string | undefined,
  ...(kind !== 'user' && { kind }),
  ...attributes,
});

export const launchDarklyFlags = (values: Attributes) => table(values, (value) => ({ value, reason: 'UNKNOWN' }));
