import { type Attributes, targetingKeyOf } from '../http';
import type { EvaluationContext } from './provider';

/** Our context as OpenFeature's. */
export function withTargetingKey(context: Attributes): EvaluationContext {
  const targetingKey = targetingKeyOf(context);
  return (targetingKey === undefined ? context : { ...context, targetingKey }) as EvaluationContext;
}

/** OpenFeature's context as ours. Rules hash `id` unless they name another attribute. */
export const withId = (context: Attributes): Attributes =>
  context.targetingKey === undefined || context.id !== undefined ? context : { ...context, id: context.targetingKey };
