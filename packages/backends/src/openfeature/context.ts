import { type Attributes, targetingKeyOf } from '../http';

/** Our context as OpenFeature's. */
export function withTargetingKey(context: Attributes): Attributes {
  const targetingKey = targetingKeyOf(context);
  return targetingKey === undefined ? context : { ...context, targetingKey };
}

/** OpenFeature's context as ours. Rules hash `id` unless they name another attribute. */
export const withId = (context: Attributes): Attributes =>
  context.targetingKey === undefined ? context : { id: context.targetingKey, ...context };
