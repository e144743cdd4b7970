import type { Attributes, User } from './vendor';

/** A context as a user. Its key is `targetingKey`, else `id`. */
export function toUser({ targetingKey, id, ...attributes }: Attributes): User {
  const key = (targetingKey ?? id) as string | number | undefined;
  return key == null ? attributes : { id: String(key), ...attributes };
}

export const isSignedIn = ({ id, anonymous }: User) => !!id && !anonymous;

/** The attributes with these names, and the others. */
export const split = (attributes: Attributes, names: readonly string[]) =>
  [true, false].map((named) =>
    Object.fromEntries(Object.entries(attributes).filter(([name]) => names.includes(name) === named)),
  ) as [named: Attributes, others: Attributes];
