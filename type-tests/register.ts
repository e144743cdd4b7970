// The files in this folder are only type-checked, against the built package, as an app with these flags sees it.
declare module 'halyard-flags' {
  interface Register {
    flags: { banner: boolean; theme: 'light' | 'dark'; limit: number; layout: { columns: number } };
    context: { id: string; plan?: 'free' | 'pro' };
  }
}

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `expectType<T>()(value)` compiles only when the value's type is exactly `T`. */
export declare function expectType<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;
