import type { Exposure } from '../contract/events';

const REMEMBERED = 5000;

/** What tells one unit's exposures to an experiment apart. */
interface Mark {
  attribute: string;
  variation: string | number;
  phase: string | undefined;
  bucketVersion: number;
  /** The unit's exposure to the experiment before this one. */
  earlier: Mark | undefined;
}

/** The latest marks by unit and experiment. Joining the parts into one key would cost more than evaluating. */
type Marks = Map<string, Map<string, Mark>>;

/** A backend that knows only the user's own variation tells it from others by `key`. */
export const variationOf = (experiment: Exposure['experiment'], result: Exposure['result']) =>
  experiment.variations?.length === 1 ? result.key : result.variationId;

const isAmong = (mark: Mark, other: Mark | undefined): boolean =>
  !!other &&
  ((mark.attribute === other.attribute &&
    mark.variation === other.variation &&
    mark.phase === other.phase &&
    mark.bucketVersion === other.bucketVersion) ||
    isAmong(mark, other.earlier));

/** Makes a test of whether an exposure is new. It remembers two generations, and drops the older one whole. */
export function createFirstTimeTest() {
  let older: Marks = new Map();
  let newer: Marks = new Map();
  let count = 0;
  return ({ experiment, result }: Exposure) => {
    const unit = `${result.hashValue}`;
    const marks = newer.get(unit) ?? new Map<string, Mark>();
    const mark: Mark = {
      attribute: result.hashAttribute,
      variation: variationOf(experiment, result),
      phase: experiment.phase,
      bucketVersion: experiment.bucketVersion || 0,
      earlier: marks.get(experiment.key),
    };
    if (isAmong(mark, mark.earlier) || isAmong(mark, older.get(unit)?.get(experiment.key))) return false;
    newer.set(unit, marks.set(experiment.key, mark));
    if (++count % REMEMBERED === 0) [older, newer] = [newer, new Map() as Marks];
    return true;
  };
}
