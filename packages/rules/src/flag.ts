import type { compileCondition } from './condition';
import type { Evaluation } from './evaluation';
import { expectType } from './json';
import type { FlagDefinition } from './payload';
import { ruleStep } from './rule';
import type { Step } from './scope';

/** Checks an optional list of objects. */
function objects<T>(list: readonly T[] | undefined, name: string): readonly T[] {
  expectType((list ||= []), 'array', name);
  for (const item of list) expectType(item, 'object', `${name}[]`);
  return list;
}

/** Compiles a flag, last rule first, so that each rule knows the step after it. Throws if the flag is malformed. */
export function compileFlag(definition: unknown, key: string, compile: typeof compileCondition): Step {
  expectType(definition, 'object', 'a flag');
  const { defaultValue, rules, metadata: flagMetadata } = definition as FlagDefinition;
  return objects(rules, 'rules').reduceRight<Step>(
    (next, rule) => {
      expectType(rule.condition || {}, 'object', 'condition');
      expectType((rule.contextualVariations ?? rule.variations) || [], 'array', 'variations');
      objects(rule.meta, 'meta');
      objects(rule.filters, 'filters');
      for (const track of objects(rule.tracks, 'tracks')) objects([track.experiment, track.result], 'tracks');
      return objects(rule.parentConditions, 'parentConditions').reduceRight<Step>(
        (pass, { id, condition, gate }) => [
          id,
          compile(condition || {}),
          pass,
          gate ? { source: 'prerequisite', flagMetadata } : next,
        ],
        ruleStep(rule, key, flagMetadata, compile(rule.condition || {}), next),
      );
    },
    { value: defaultValue, source: 'defaultValue', flagMetadata, reason: rules?.length ? undefined : 'STATIC' },
  );
}

/** The result of a flag that cannot be evaluated. */
export const malformed = (error: unknown): Evaluation => ({
  errorCode: 'PARSE_ERROR',
  errorMessage: (error as Error).message,
});
