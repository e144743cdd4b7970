import { passes } from './condition';
import type { Evaluation } from './evaluation';
import { malformed } from './flag';
import { isList } from './json';
import type { Branch, Scope, Step, Test } from './scope';

/** Stands for a flag while it is being evaluated, so that asking for it again shows the cycle. */
const CYCLE: Evaluation = { source: 'cyclicPrerequisite' };

/** Whether a prerequisite's result meets a condition. */
export const meets = (test: Test, { value = null }: Evaluation, scope: Scope): boolean =>
  passes(test, scope, { value });

/**
 * Follows a flag's steps to a result. The flags that wait for a prerequisite are kept in a list, not on the stack, so a
 * chain may be of any length, and each prerequisite is evaluated once, however many flags share it.
 */
export function run(step: Step, flagKey: string, scope: Scope): Evaluation {
  const { subject, rules } = scope;
  let waiting: Branch[] | undefined;
  let known: Map<string, Evaluation> | undefined;
  let hadEffects: unknown;
  for (;;) {
    if (typeof step === 'function') {
      try {
        step = step(scope);
      } catch (error) {
        step = malformed(error);
      }
    } else if (isList(step)) {
      const [test, pass, fail, key]: Branch = step;
      if (key === undefined) {
        step = passes(test, scope) ? pass : fail;
        continue;
      }
      if (rules.parents?.[0] !== subject) rules.parents = [subject, new Map()];
      known = rules.parents[1];
      const value = subject.override(key);
      const parent: Evaluation | undefined = value === undefined ? known.get(key) : { value };
      if (parent === CYCLE || key === flagKey) {
        step = CYCLE;
      } else if (parent) {
        step = meets(test, parent, scope) ? pass : fail;
      } else {
        known.set(key, CYCLE);
        (waiting ??= []).push(step);
        step = rules.tables[0].get(key) ?? {};
      }
    } else if (waiting?.length) {
      const asking = waiting.pop()!;
      known!.set(asking[3]!, step);
      hadEffects = scope.exposures;
      step = asking;
    } else {
      const { exposures, assignments } = scope;
      // The next flag to need these results has to gather their effects, or go round their cycle, by itself.
      if (hadEffects || step === CYCLE) known?.clear();
      return exposures === step.exposures ? step : { ...step, exposures, assignments };
    }
  }
}
