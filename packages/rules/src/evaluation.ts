import type { Experiment, Result } from './payload';

/** The kind of value that a read asks for. */
export type ValueType = 'boolean' | 'string' | 'number' | 'object';

/** Where a value came from, in GrowthBook's terms. */
export type FeatureSource =
  'unknownFeature' | 'defaultValue' | 'force' | 'override' | 'experiment' | 'prerequisite' | 'cyclicPrerequisite';

/** Why a read gave its fallback, in OpenFeature's terms. */
export type ErrorCode =
  | 'PROVIDER_NOT_READY'
  | 'PROVIDER_FATAL'
  | 'FLAG_NOT_FOUND'
  | 'PARSE_ERROR'
  | 'TYPE_MISMATCH'
  | 'TARGETING_KEY_MISSING'
  | 'INVALID_CONTEXT'
  | 'GENERAL';

/** A variation to remember: `assignments[key] = variation` in the sticky document of one attribute value. */
export interface Assignment {
  attributeName: string;
  attributeValue: string;
  /** `<experiment key>__<bucket version>` */
  key: string;
  variation: string;
  /** @internal Set when the stored variation is one that the experiment no longer has. */
  replaces?: boolean;
}

/**
 * One flag's outcome for one user, as plain JSON. Evaluating has no effects: the client fires `exposures` and stores
 * `assignments` once the value is really used. The client never changes this object, so it may be shared.
 */
export interface Evaluation {
  /** Absent or `null` gives the read's fallback. */
  value?: unknown;
  /** Default: `defaultValue`, or `unknownFeature` with an `errorCode`. */
  source?: FeatureSource;
  /** Default: by `source`, or `ERROR` with an `errorCode`. */
  reason?: string;
  ruleId?: string;
  experiment?: Experiment;
  experimentResult?: Result;
  /** Default: the key of `experimentResult`. */
  variant?: string;
  flagMetadata?: Readonly<Record<string, unknown>>;
  errorCode?: ErrorCode;
  errorMessage?: string;
  /** Every experiment that the user entered on the way to this value, those of prerequisites included. */
  exposures?: readonly { experiment: Experiment; result: Result }[];
  assignments?: readonly Assignment[];
}

/** Settings for experiments, as in GrowthBook. */
export interface ExperimentOptions {
  /** `false` keeps everyone out of every experiment. Default: `true`. */
  enabled?: boolean | undefined;
  /** Turns off random assignment; forced variations still apply. Default: `false`. */
  qaMode?: boolean | undefined;
  /** Variation indexes by experiment key. */
  forcedVariations?: Readonly<Record<string, number>> | undefined;
  /** With `true`, `?<experiment key>=1` in the address forces a variation, for any visitor. Default: `false`. */
  forceByQuery?: boolean | undefined;
  /** The address for URL targeting and `forceByQuery`. Default: the page's. */
  url?: string | undefined;
}

/** Whom flags are evaluated for. The client makes a new object whenever an input changes, so it can key a memo. */
export interface Subject {
  readonly context: Readonly<Record<string, unknown>>;
  readonly experiments: ExperimentOptions;
  /** The current address, or `''`. Use this, not `experiments.url`. */
  readonly url: () => string;
  /** A flag's forced value, or `undefined`. The client applies it to reads; a backend applies it to prerequisites. */
  readonly override: (key: string) => unknown;
  /** The stored assignments of one attribute value. Absent when sticky bucketing is off. */
  readonly assignments?: (
    attributeName: string,
    attributeValue: string,
  ) => Readonly<Record<string, string>> | undefined;
  /** Set when the visitor can edit those assignments, as in a cookie. They then skip none of an experiment's targeting. */
  readonly assignmentsAreEditable?: boolean;
}

/** One unchanging version of a backend's flags. */
export interface FlagSet {
  keys(): string[];
  /** `undefined` for an unknown flag. The client remembers results, and turns an exception into a `GENERAL` error. */
  evaluate(key: string, subject: Subject, type: ValueType): Evaluation | undefined;
  /** Set this when results depend on `type`. */
  readonly typed?: boolean | undefined;
  /** Of the keys that `previous` was asked for, those that may evaluate differently now. Without an answer, any may. */
  diff?(previous: FlagSet): ReadonlySet<string> | undefined;
  /** The attributes under which experiments keep sticky assignments, for loading an async store ahead of reads. */
  stickyAttributes?(): Iterable<string>;
  /** @internal The keys of the experiments in these rules. */
  experimentKeys?(): Iterable<string>;
  /** @internal Every value that the flag's rules can give, for building static pages ahead. `undefined` for an unknown flag. */
  values?(key: string): readonly unknown[] | undefined;
  /** @internal The rule set whose saved groups, prerequisites and options inline experiments use. */
  readonly rules?: FlagSet;
  /** @internal For flags that are confirmed only in part: whether this one is, and so outranks a snapshot. */
  readonly isConfirmed?: (key: string, subject: Subject, type: ValueType) => boolean;
  /** @internal Why some of one request's flags are missing. */
  readonly failure?: Error;
  /** @internal Whether one request's flags came from memory, and so say nothing of the service's health. */
  readonly isReused?: boolean;
}
