import type { FlagDefinition, FlagKey, Flags, Payload } from 'halyard-flags';

/** Values by flag key. `null` gives a read its fallback. */
export type FlagValues = { readonly [K in FlagKey]?: Flags[K] | null };

/** What `localFlags` takes, checked against `Register`: a GrowthBook payload, or a map of values and definitions. */
export type TestFlags =
  | { readonly [K in FlagKey]?: Flags[K] | null | FlagDefinition<Flags[K] | null> }
  | (Omit<Payload, 'features'> & { features: { readonly [K in FlagKey]?: FlagDefinition<Flags[K] | null> } });
