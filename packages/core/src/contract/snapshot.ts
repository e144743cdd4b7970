import type { Evaluation, ExperimentOptions, ValueType } from '../../../rules/src';
import type { Status } from './status';

export type Evaluations = Readonly<Record<string, Evaluation>>;

/** What counting a value that is in the server's HTML brings about. An inline experiment has no `key`. */
export interface Shown extends Pick<Evaluation, 'exposures' | 'assignments'> {
  key?: string;
}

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
  /** @internal The server's address, if any, and whether it ran experiments. Inline ones hydrate with these. */
  readonly address?: Pick<ExperimentOptions, 'url' | 'forceByQuery' | 'enabled'>;
  /** @internal The experiments that the page shows. Parts of it may hydrate late, or never. */
  readonly shown?: readonly Shown[];
  /** @internal Fingerprints of the exposures that the server has counted, which the browser then does not. */
  readonly counted?: readonly number[];
  /** @internal Whether the page was made for a crawler, whose browser counts and stores nothing. */
  readonly crawler?: boolean;
}
