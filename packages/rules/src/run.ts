import type { Evaluation, Subject } from './evaluation';
import { malformed } from './flag';
import type { Prerequisite, Scope, Step } from './scope';

/** The results of prerequisites, for each user. */
export type Memo = WeakMap<Subject, Map<string, Evaluation>>;

/** Stands for a flag while it is being evaluated, so that asking for it again shows the cycle. */
const CYCLE: Evaluation = { source: 'cyclicPrerequisite' };

/**
 * Follows steps to a result. The flags that wait for a prerequisite are kept in a list and not on the call stack, so a
 * chain may be of any length, and each prerequisite is evaluated once, however many flags share it.
 */
export function run(step: Step, scope: Scope, memo: Memo): Evaluation {
  const { subject } = scope;
  let waiting: Prerequisite[] | undefined;
  let known: Map<string, Evaluation> | undefined;
  for (;;) {
    if (typeof step === 'function') {
      try {
        step = step(scope);
      } catch (error) {
        step = malformed(error);
      }
    } else if (Array.isArray(step)) {
      const [key, resume]: Prerequisite = step;
      if (!known) memo.set(subject, (known = memo.get(subject) ?? new Map<string, Evaluation>()));
      const value = subject.override(key);
      const parent = value === undefined ? known.get(key) : { value };
      if (parent) {
        step = resume(parent, scope);
      } else {
        known.set(key, CYCLE);
        (waiting ??= []).push(step);
        step = scope.rules.tables[0](key) ?? {};
      }
    } else if (waiting?.length) {
      const [key, resume] = waiting.pop()!;
      known!.set(key, step);
      step = resume(step, scope);
    } else {
      const { exposures, assignments } = scope;
      // The next flag to need these results has to gather their effects, or go round their cycle, by itself.
      if (exposures || step.source === CYCLE.source) known?.clear();
      return exposures === step.exposures ? step : { ...step, exposures, assignments };
    }
  }
}
