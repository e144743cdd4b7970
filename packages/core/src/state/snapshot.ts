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
function strip({ key, name, phase, bucketVersion, variations }: Experiment, result: Result | undefined) {
  const own = variations?.map((value, index) => (index === result?.variationId ? value : null));
  return copyAsJson({ key, name, phase, bucketVersion, variations: own }) as Experiment;
}

/**
 * A result as a snapshot holds it: plain JSON, as frameworks want what they send to the browser, with no rules and
 * without what goes without saying. A server does this for every flag of every page, so each field has its own line.
 */
export function toEntry(evaluation: Evaluation): Evaluation {
  const { value, source, ruleId, reason, variant, flagMetadata, errorCode, errorMessage } = evaluation;
  const { experiment, experimentResult, exposures, assignments } = evaluation;
  const copy = copyAsJson as <T>(value: T) => T;
  const entry: Evaluation = {};
  try {
    if (value !== undefined) entry.value = copy(value) ?? null;
    if (source && (errorCode || source !== 'defaultValue')) entry.source = source;
    if (ruleId) entry.ruleId = copy(ruleId);
    if (reason) entry.reason = reason;
    if (variant != null) entry.variant = variant;
    if (flagMetadata) entry.flagMetadata = copy(flagMetadata);
    if (errorCode) entry.errorCode = errorCode;
    if (errorMessage) entry.errorMessage = errorMessage;
    if (experiment) entry.experiment = strip(experiment, experimentResult);
    if (experimentResult) entry.experimentResult = copy(experimentResult);
    if (assignments) entry.assignments = copy(assignments);
    if (!exposures) return entry;
    entry.exposures = exposures.map(({ experiment: entered, result }) =>
      entered === experiment && result === experimentResult
        ? { experiment: entry.experiment!, result: entry.experimentResult! }
        : { experiment: strip(entered, result), result: copy(result) },
    );
    return entry;
  } catch (thrown) {
    return { errorCode: 'PARSE_ERROR', errorMessage: toError(thrown).message };
  }
}
