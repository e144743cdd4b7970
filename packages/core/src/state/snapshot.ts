import { isRecord, own, type Evaluation, type Experiment, type Result, type ValueType } from '../../../rules/src';
import type { Evaluations, Snapshot } from '../contract/snapshot';
import { toError } from '../support/attempt';
import { copyAsJson } from '../support/copy';

export const isSnapshot = (value: unknown): value is Snapshot =>
  isRecord(value) && value.version === 1 && isRecord(value.flags);

/** Whether the snapshot was taken with flags at hand. */
export const hasFlags = ({ status }: Snapshot) => status === 'ready' || status === 'stale';

const tableOf = (snapshot: Snapshot, type: ValueType) => snapshot.typed?.[type] ?? snapshot.flags;

export const readSnapshot = (snapshot: Snapshot, key: string, type: ValueType) => own(tableOf(snapshot, type), key);

/** A snapshot's results: one table, and where results depend on the read's type, one more for each. */
export const tablesOf = (table: (type: ValueType) => Evaluations, typed: unknown) => ({
  flags: table('boolean'),
  ...(!!typed && { typed: { string: table('string'), number: table('number'), object: table('object') } }),
});

/** A snapshot of chosen keys says nothing of the others, so those keep what the same user's earlier one said. */
export function layOver(next: Snapshot, earlier: Snapshot | undefined): Snapshot {
  if (!earlier || !next.partial) return next;
  const merge = (type: ValueType) => ({ ...tableOf(earlier, type), ...tableOf(next, type) });
  return { ...earlier, ...tablesOf(merge, next.typed ?? earlier.typed) };
}

/** Keeps what names an experiment, and drops its targeting and the variations that the user did not get. */
const strip = ({ key, name, phase, bucketVersion, variations }: Experiment, result?: Result): Experiment => ({
  key,
  name,
  phase,
  bucketVersion,
  variations: variations?.map((value, index) => (index === result?.variationId ? value : null)),
});

/** A result as a snapshot holds it: plain JSON, as frameworks want what they send to the browser, and with no rules. */
export function toEntry(evaluation: Evaluation): Evaluation {
  const { experiment, experimentResult, exposures } = evaluation;
  try {
    const withoutRules = (experiment ?? exposures) && {
      ...evaluation,
      experiment: experiment && strip(experiment, experimentResult),
      exposures: exposures?.map(({ experiment, result }) => ({ experiment: strip(experiment, result), result })),
    };
    return copyAsJson(withoutRules ?? evaluation) as Evaluation;
  } catch (thrown) {
    return { errorCode: 'PARSE_ERROR', errorMessage: toError(thrown).message };
  }
}
