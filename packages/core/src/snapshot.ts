import { isRecord, own, type Evaluation, type Experiment, type Result, type ValueType } from '../../rules/src';
import type { Status } from './api';

type Evaluations = Readonly<Record<string, Evaluation>>;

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
}

export const isSnapshot = (value: unknown): value is Snapshot =>
  isRecord(value) && value.version === 1 && isRecord(value.flags);

/** Whether the snapshot was taken with flags at hand. */
export const hasFlags = ({ status }: Snapshot) => status === 'ready' || status === 'stale';

export const readSnapshot = (snapshot: Snapshot, key: string, type: ValueType) =>
  own(snapshot.typed?.[type] ?? snapshot.flags, key);

/** Keeps what names an experiment, and drops its targeting and the variations that the user did not get. */
const strip = ({ key, name, phase, variations }: Experiment, result: Result | undefined): Experiment => ({
  key,
  name,
  phase,
  variations: variations?.map((value, index) => (index === result?.variationId ? value : null)),
});

const withoutRules = (evaluation: Evaluation): Evaluation => ({
  ...evaluation,
  experiment: evaluation.experiment && strip(evaluation.experiment, evaluation.experimentResult),
  exposures: evaluation.exposures?.map(({ experiment, result }) => ({ experiment: strip(experiment, result), result })),
});

export function takeSnapshot(
  status: Status,
  keys: readonly string[],
  evaluate: (key: string, type: ValueType) => Evaluation,
  { typed, partial }: { typed: boolean | undefined; partial: boolean | undefined },
): Snapshot {
  const as = (type: ValueType) => Object.fromEntries(keys.map((key) => [key, withoutRules(evaluate(key, type))]));
  const snapshot: Snapshot = {
    version: 1,
    status,
    flags: as('boolean'),
    typed: typed ? { string: as('string'), number: as('number'), object: as('object') } : undefined,
    partial,
  };
  // Frameworks refuse `undefined` in what they send to the browser.
  return JSON.parse(JSON.stringify(snapshot)) as Snapshot;
}
