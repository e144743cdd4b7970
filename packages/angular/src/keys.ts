import type { FlagKey, Flags } from 'halyard-flags';

/** The keys of the flags whose values are of type `T`; any key until `Register` declares them. */
export type KeyOfType<T> = {
  [K in FlagKey]: unknown extends Flags[K] ? K : NonNullable<Flags[K]> extends T ? K : never;
}[FlagKey];

/** As a directive's constraint, which cannot be `never`: the compiler's own declarations give it `any`. */
export type DirectiveKey<T> = [KeyOfType<T>] extends [never] ? 'Register has no flag of this type' : KeyOfType<T>;

/** The type that `Register` declares for the flag `K`, else `T`. */
export type DeclaredOr<K, T> = unknown extends Flags[K & FlagKey] ? T : NonNullable<Flags[K & FlagKey]>;

/** What a read of the object flag `K` accepts as its fallback. */
export type ObjectFallback<K> = DeclaredOr<K, object> | null;
