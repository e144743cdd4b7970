import type { Evaluation, ExperimentOptions, ValueType } from '../../../rules/src';
import type { Status } from './status';

export type Evaluations = Readonly<Record<string, Evaluation>>;

/** One user's results as JSON, from `dehydrate()`. Pass it on whole. */
export interface Snapshot {
  readonly version: 1;
  /** The status at the time. */
  readonly status: Status;
  readonly flags: Evaluations;
  /** The results of reads other than boolean ones, where the backend tells them apart. */
  readonly typed?: Partial<Record<ValueType, Evaluations>>;
  /** Whether it holds chosen keys only. */
  readonly partial?: boolean;
  /** @internal The address that the server was given, if any. Inline experiments hydrate with it. */
  readonly address?: Pick<ExperimentOptions, 'url' | 'forceByQuery'>;
}
