import type { ErrorCode, Experiment, FeatureSource, Result } from '../../../rules/src';

/** A flag's value and why it has it, in both GrowthBook's and OpenFeature's terms. */
export interface Feature<T = unknown> {
  readonly flagKey: string;
  readonly value: T;
  /** Whether `value` is truthy. */
  readonly on: boolean;
  readonly off: boolean;
  readonly source: FeatureSource;
  /** The rule that gave the value, or `''`. */
  readonly ruleId: string;
  readonly experiment: Experiment | undefined;
  readonly experimentResult: Result | undefined;
  /** `STATIC`, `DEFAULT`, `TARGETING_MATCH`, `SPLIT`, `DISABLED`, `ERROR`, or a backend's own. */
  readonly reason: string;
  readonly variant: string | undefined;
  readonly flagMetadata: Readonly<Record<string, unknown>>;
  /** Why `value` is the fallback. */
  readonly errorCode: ErrorCode | undefined;
  readonly errorMessage: string | undefined;
}
