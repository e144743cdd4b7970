/** A targeting condition, in GrowthBook's MongoDB-like syntax. */
export type Condition = Readonly<Record<string, unknown>>;

/** A part of the hash space from 0 to 1: start inclusive, end exclusive. */
export type Range = readonly [start: number, end: number] | readonly number[];

/** A condition on another flag's result. With `gate`, failing it blocks the whole flag and not only the rule. */
export interface ParentCondition {
  id: string;
  condition?: Condition | undefined;
  gate?: boolean | undefined;
}

/** Limits a rule or an experiment to the users whose hash falls into one of the ranges. */
export interface Filter {
  attribute?: string | undefined;
  seed: string;
  hashVersion?: number | undefined;
  ranges: readonly Range[];
}

/** Names a variation. A `passthrough` variation is tracked, and evaluation goes on with the next rule. */
export interface VariationMeta {
  key?: string | undefined;
  name?: string | undefined;
  passthrough?: boolean | undefined;
}

/** The fields that experiments and rules share. */
interface Targeting {
  condition?: Condition | undefined;
  parentConditions?: readonly ParentCondition[] | undefined;
  filters?: readonly Filter[] | undefined;
  namespace?: readonly [id: string, start: number, end: number] | readonly (string | number)[] | undefined;
  coverage?: number | undefined;
  weights?: readonly number[] | undefined;
  ranges?: readonly Range[] | undefined;
  meta?: readonly VariationMeta[] | undefined;
  seed?: string | undefined;
  name?: string | undefined;
  phase?: string | undefined;
  /** Default: `id`. */
  hashAttribute?: string | undefined;
  /** Hashed when `hashAttribute` is missing; needs sticky bucketing. */
  fallbackAttribute?: string | undefined;
  /** Default: 1. */
  hashVersion?: number | undefined;
  disableStickyBucketing?: boolean | undefined;
  bucketVersion?: number | undefined;
  minBucketVersion?: number | undefined;
}

/** An experiment, as in GrowthBook. */
export interface Experiment<T = unknown> extends Targeting {
  key: string;
  variations: readonly T[];
  /** Default: `true`. */
  active?: boolean | undefined;
  /** Gives everyone the variation with this index, untracked. */
  force?: number | undefined;
  urlPatterns?: readonly { type: 'simple' | 'regex'; pattern: string; include?: boolean | undefined }[] | undefined;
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
  savedGroups?: Readonly<Record<string, unknown>> | undefined;
  contextualBandits?: Readonly<Record<string, unknown>> | undefined;
  dateUpdated?: string | undefined;
}

/** Options of the backends that evaluate GrowthBook's rules in the page. */
export interface RuleOptions {
  /** Compares loosely, as GrowthBook 1.x does: `"8"` equals `8`. Default: `false`. */
  typeCoercion?: boolean | undefined;
}
