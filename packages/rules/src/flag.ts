import type { compileCondition } from './condition';
import type { Evaluation } from './evaluation';
import { filtersTest } from './hash';
import { expectType } from './json';
import type { FlagDefinition } from './payload';
import { experimentStep, forceStep } from './rule';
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
  const reason = rules?.length ? undefined : 'STATIC';
  return objects(rules, 'rules').reduceRight<Step>(
    (next, rule) => {
      const { condition, filters } = rule;
      expectType(condition || {}, 'object', 'condition');
      objects(rule.meta, 'meta');
      for (const filter of objects(filters, 'filters')) expectType(filter.ranges, 'array', 'ranges');
      for (const track of objects(rule.tracks, 'tracks')) objects([track.experiment, track.result], 'tracks');

      const test = condition ? compile(condition) : undefined;
      let step = ('force' in rule ? forceStep : experimentStep)(rule, key, flagMetadata, next, test);
      if (test && 'force' in rule) step = { test, pass: step, fail: next };
      if (filters) step = { test: filtersTest(filters), pass: step, fail: next };
      return objects(rule.parentConditions, 'parentConditions').reduceRight<Step>(
        (pass, { id, condition, gate }) => ({
          test: compile(condition || {}),
          pass,
          fail: gate ? { source: 'prerequisite', flagMetadata } : next,
          prerequisite: `${id}`,
        }),
        step,
      );
    },
    // With the fields of a forced result, in their order, the client reads both equally fast.
    { value: defaultValue, source: 'defaultValue', ruleId: '', flagMetadata, reason },
  );
}

/** The result of a flag that cannot be evaluated. */
export const malformed = (error: unknown): Evaluation => ({
  errorCode: 'PARSE_ERROR',
  errorMessage: (error as Error).message,
});
