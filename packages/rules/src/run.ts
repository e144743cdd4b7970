import { passes } from './condition';
import { gather, type Effects } from './effects';
import type { Evaluation } from './evaluation';
import { malformed } from './flag';
import type { Branch, Scope, Step, Test } from './scope';

/** Stands for a flag while it is being evaluated, so that asking for it again shows the cycle. */
const CYCLE: Evaluation = { source: 'cyclicPrerequisite' };

/** Whether a prerequisite's result meets a condition. */
export const meets = (test: Test, { value = null }: Evaluation, scope: Scope): boolean =>
  passes(test, scope, { value });

const isBranch = (step: Branch | Evaluation): step is Branch => !!(step as Branch).pass;

/** A flag that waits for a prerequisite, with the effects that it has gathered so far. */
interface Waiting extends Effects {
  readonly branch: Branch;
}

/**
 * Follows a flag's steps to a result. The flags that wait for a prerequisite are kept in a list, not on the stack, so a
 * chain may be of any length, and each prerequisite is evaluated once for a user, however many flags share it.
 */
export function run(step: Step, flagKey: string, scope: Scope): Evaluation {
  const { subject, rules } = scope;
  let waiting: Waiting[] | undefined;
  let known: Map<string, Evaluation> | undefined;
  for (;;) {
    if (typeof step === 'function') {
      try {
        step = step(scope);
      } catch (error) {
        step = malformed(error);
      }
    } else if (isBranch(step)) {
      const { test, pass, fail, prerequisite }: Branch = step;
      if (prerequisite === undefined) {
        step = passes(test, scope) ? pass : fail;
        continue;
      }
      if (!known && rules.parents?.subject !== subject) rules.parents = { subject, known: new Map() };
      known ??= rules.parents!.known;
      const value = subject.override(prerequisite);
      const parent: Evaluation | undefined = value === undefined ? known.get(prerequisite) : { value };
      if (prerequisite === flagKey) {
        step = CYCLE;
      } else if (parent) {
        gather(scope, parent);
        step = parent.source === CYCLE.source ? CYCLE : meets(test, parent, scope) ? pass : fail;
      } else {
        known.set(prerequisite, CYCLE);
        (waiting ??= []).push({ branch: step, exposures: scope.exposures, assignments: scope.assignments });
        scope.exposures = scope.assignments = undefined;
        step = rules.tables.flags.get(prerequisite) ?? {};
      }
    } else {
      const { exposures, assignments } = scope;
      const result: Evaluation = exposures === step.exposures ? step : { ...step, exposures, assignments };
      const asking = waiting?.pop();
      if (!asking) {
        // The next flag to need these results has to go round their cycle by itself.
        if (step === CYCLE) rules.parents = undefined;
        return result;
      }
      known!.set(asking.branch.prerequisite!, result);
      scope.exposures = asking.exposures;
      scope.assignments = asking.assignments;
      step = asking.branch;
    }
  }
}
