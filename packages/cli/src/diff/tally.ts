import { equal, isComposite, isRecord, type Evaluation } from '../../../rules/src';
import type { Context } from './context';

/** Users who had one value and now get another. */
export interface Move {
  from: unknown;
  to: unknown;
  users: number;
  example: Context;
}

/** What happens to the users of one experiment. */
export interface ExperimentCount {
  key: string;
  /** How many were in it. */
  users: number;
  /** Of those, how many get another variation. */
  switched: number;
  left: number;
  joined: number;
}

type Exposure = NonNullable<Evaluation['exposures']>[number];

const sortKeys = (_: string, value: unknown) =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** A variation that was only given a name, or moved along with its name, is the same. */
const isSameVariation = ({ result: a }: Exposure, { result: b }: Exposure) =>
  equal(a.value, b.value) && (a.variationId === b.variationId || a.key === b.key);

/** Counts what users get from one flag before and after. */
export function createTally() {
  const firstOfLabel = new Map<string, unknown>();
  const standIns = new Map<unknown, unknown>();
  /** By the old value, then the new. Those who keep theirs are counted too. */
  const moves = new Map<unknown, Map<unknown, Move>>();
  const experiments = new Map<string, ExperimentCount>();

  /** One object for all that are equal, so that values can be keys. */
  function canonical(value: unknown = null) {
    if (!isComposite(value)) return value;
    if (!standIns.has(value)) {
      const label = JSON.stringify(value, sortKeys);
      standIns.set(value, firstOfLabel.get(label) ?? firstOfLabel.set(label, value).get(label));
    }
    return standIns.get(value);
  }

  const countOf = ({ experiment: { key } }: Exposure) =>
    experiments.get(key) ?? experiments.set(key, { key, users: 0, switched: 0, left: 0, joined: 0 }).get(key)!;

  function addExposures(before: Evaluation, after: Evaluation) {
    const twinOf = ({ experiment }: Exposure, { exposures }: Evaluation) =>
      exposures?.find((other) => other.experiment.key === experiment.key);
    for (const old of before.exposures ?? []) {
      const count = countOf(old);
      const twin = twinOf(old, after);
      // Another key reshuffles the users as another seed does.
      const isRedrawn = !old.result.passthrough && after.source === 'experiment' && !equal(before.value, after.value);
      count.users++;
      if (twin ? !isSameVariation(old, twin) : isRedrawn) count.switched++;
      else if (!twin) count.left++;
    }
    for (const now of after.exposures ?? []) if (!twinOf(now, before)) countOf(now).joined++;
  }

  return {
    add(user: Context, before: Evaluation, after: Evaluation) {
      const from = canonical(before.value);
      const to = canonical(after.value);
      const targets = moves.get(from) ?? moves.set(from, new Map()).get(from)!;
      const move = targets.get(to) ?? targets.set(to, { from, to, users: 0, example: user }).get(to)!;
      move.users++;
      if (before.exposures || after.exposures) addExposures(before, after);
    },
    /** Hands over the counts, and starts anew. Equal values stay identical from one count to the next. */
    take() {
      const counts = {
        moves: [...moves.values()].flatMap((targets) => [...targets.values()]),
        experiments: [...experiments.values()],
      };
      moves.clear();
      experiments.clear();
      return counts;
    },
  };
}

export type Counts = ReturnType<ReturnType<typeof createTally>['take']>;
