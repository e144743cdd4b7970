import { type Attributes, targetingKeyOf } from '../http';
import type { EvaluationContext } from './provider';

/** The contexts of default visitors, whose key a provider must not take for a signed-in user's. */
export const visitors = /* @__PURE__ */ new WeakSet<Attributes>();

/** Our context as OpenFeature's. */
export function withTargetingKey(context: Attributes): EvaluationContext {
  const targetingKey = targetingKeyOf(context);
  return (
    targetingKey === undefined
      ? context
      : { ...context, targetingKey, ...(visitors.has(context) && { anonymous: true }) }
  ) as EvaluationContext;
}

/** OpenFeature's context as ours. Rules hash `id` unless they name another attribute. */
export const withId = (context: Attributes): Attributes =>
  context.targetingKey === undefined || context.id !== undefined ? context : { ...context, id: context.targetingKey };
