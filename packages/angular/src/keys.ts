import type { FlagKey, Flags } from 'halyard-flags';

/** The keys of the flags whose values are of type `T`; any key until `Register` declares them. */
export type KeyOfType<T> = {
  [K in FlagKey]: unknown extends Flags[K] ? K : NonNullable<Flags[K]> extends T ? K : never;
}[FlagKey];

/** The type that `Register` declares for the flag `K`, else `T`. */
export type DeclaredOr<K extends FlagKey, T> = unknown extends Flags[K] ? T : NonNullable<Flags[K]>;

/** What a read of the object flag `K` accepts as its fallback. */
export type ObjectFallback<K extends FlagKey> = DeclaredOr<K, object> | null;
