import type { Scope, Test, Verdict } from './scope';

export const never = (): boolean => false;

/** Three-valued "or" when `decisive` is `true`, and "and" when it is `false`, of each test on each value. */
export function decide(decisive: boolean, tests: readonly Test[], values: readonly unknown[], scope: Scope): Verdict {
  let verdict: Verdict = !decisive;
  for (const value of values) {
    for (const test of tests) {
      const next = test(value, scope);
      if (next === decisive) return next;
      if (next === null) verdict = next;
    }
  }
  return verdict;
}

export const not =
  (test: Test): Test =>
  (value, scope) => {
    const verdict = test(value, scope);
    return verdict === null ? verdict : !verdict;
  };

/** Compiles each part and joins them with `decide`. A malformed part throws only for the users who reach it. */
export function join<T>(decisive: boolean, parts: readonly T[], compile: (part: T) => Test): Test {
  const tests = parts.map((part): Test => {
    try {
      return compile(part);
    } catch (error) {
      return () => {
        throw error;
      };
    }
  });
  return tests.length === 1 ? tests[0]! : (value, scope) => decide(decisive, tests, [value], scope);
}
