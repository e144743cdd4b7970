import type { Test, Verdict } from './scope';

export const never = (): boolean => false;

/** Three-valued "or" when `decisive` is `true`, and "and" when it is `false`. */
export function decide<T>(decisive: boolean, items: readonly T[], judge: (item: T) => Verdict): Verdict {
  let verdict: Verdict = !decisive;
  for (const item of items) {
    const next = judge(item);
    if (next === decisive) return next;
    if (next === null) verdict = next;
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
  return tests.length === 1 ? tests[0]! : (value, scope) => decide(decisive, tests, (test) => test(value, scope));
}
