/** A targeting condition, in GrowthBook's MongoDB-like syntax. */
export type Condition = Readonly<Record<string, unknown>>;

/** A part of the hash space from 0 to 1: start inclusive, end exclusive. */
export type Range = readonly [start: number, end: number] | readonly number[];

/** A condition on another flag's result. With `gate`, failing it blocks the whole flag and not only the rule. */
export interface ParentCondition {
  id: string;
  condition?: Condition;
  gate?: boolean;
}

/** Limits a rule or an experiment to the users whose hash falls into one of the ranges. */
export interface Filter {
  attribute?: string;
  seed: string;
  hashVersion?: number;
  ranges: readonly Range[];
}

/** Names a variation. A `passthrough` variation is tracked, and evaluation goes on with the next rule. */
export interface VariationMeta {
  key?: string;
  name?: string;
  passthrough?: boolean;
}

/** The fields that experiments and rules share. */
interface Targeting {
  condition?: Condition;
  parentConditions?: readonly ParentCondition[];
  filters?: readonly Filter[];
  namespace?: readonly [id: string, start: number, end: number] | readonly (string | number)[];
  coverage?: number;
  weights?: readonly number[];
  ranges?: readonly Range[];
  meta?: readonly VariationMeta[];
  seed?: string;
  name?: string;
  phase?: string;
  /** Default: `id`. */
  hashAttribute?: string;
  /** Hashed when `hashAttribute` is missing; needs sticky bucketing. */
  fallbackAttribute?: string;
  /** Default: 1. */
  hashVersion?: number;
  disableStickyBucketing?: boolean;
  bucketVersion?: number;
  minBucketVersion?: number;
}

/** An experiment, as in GrowthBook. */
export interface Experiment<T = unknown> extends Targeting {
  key: string;
  variations: readonly T[];
  /** Default: `true`. */
  active?: boolean;
  /** Gives everyone the variation with this index, untracked. */
  force?: number;
  urlPatterns?: readonly { type: 'simple' | 'regex'; pattern: string; include?: boolean }[];
}

/** A user's place in an experiment, as in GrowthBook. */
export interface Result<T = unknown> {
  value: T;
  /** The variation's key from `meta`, else its index as text. */
  key: string;
  variationId: number;
  name?: string;
  featureId: string | null;
  inExperiment: boolean;
  hashUsed: boolean;
  hashAttribute: string;
  hashValue: string | number;
  stickyBucketUsed: boolean;
  bucket?: number;
  passthrough?: boolean;
  leafId?: number;
  variationWeights?: readonly number[];
  banditVersion?: number;
}

/** One rule of a flag: a forced value, a rollout or an experiment. */
export interface Rule<T = unknown> extends Targeting {
  id?: string;
  force?: T;
  range?: Range;
  key?: string;
  variations?: readonly T[];
  tracks?: readonly { experiment: Experiment; result: Result }[];
  contextualBanditRef?: string;
  contextualVariations?: readonly T[];
}

/** A flag: the first rule that applies gives the value, else `defaultValue` does. */
export interface FlagDefinition<T = unknown> {
  defaultValue?: T;
  rules?: readonly Rule<T>[];
  metadata?: Readonly<Record<string, unknown>>;
}

/** A GrowthBook payload. */
export interface Payload {
  features: Readonly<Record<string, FlagDefinition>>;
  savedGroups?: Readonly<Record<string, unknown>>;
  contextualBandits?: Readonly<Record<string, unknown>>;
  dateUpdated?: string;
}

/** Options of the backends that evaluate GrowthBook's rules in the page. */
export interface RuleOptions {
  /** Compares loosely, as GrowthBook 1.x does: `"8"` equals `8`. Default: `false`. */
  typeCoercion?: boolean;
}
