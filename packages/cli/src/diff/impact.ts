import type { Change } from './affected';
import type { Counts, ExperimentCount, Move } from './tally';

/** The shares of users, from 0 to 1, who have one value of a flag. */
interface ValueShares {
  value: unknown;
  before: number;
  after: number;
  gained: number;
  lost: number;
}

/** Whom the change of one flag affects. What is `rare` was seen only on users who were made to fit a rule. */
export interface Impact {
  key: string;
  env?: string | undefined;
  change: Change;
  /** How many were compared. */
  users: number;
  /** The share of them who get another value. */
  affected: number;
  values: ValueShares[];
  moves: (Move & { share: number; rare?: true })[];
  experiments: (ExperimentCount & { rare?: true })[];
}

const total = (moves: Move[]) => moves.reduce((sum, { users }) => sum + users, 0);

const isMove = ({ from, to }: Move) => from !== to;

function sharesOf(moves: Move[], shareOf: (users: number) => number): ValueShares[] {
  const counts = new Map<unknown, Omit<ValueShares, 'value'>>();
  const countOf = (value: unknown) =>
    counts.get(value) ?? counts.set(value, { before: 0, after: 0, gained: 0, lost: 0 }).get(value)!;
  for (const move of moves) {
    countOf(move.from).before += move.users;
    countOf(move.to).after += move.users;
    if (!isMove(move)) continue;
    countOf(move.from).lost += move.users;
    countOf(move.to).gained += move.users;
  }
  const shares = Array.from(counts, ([value, { before, after, gained, lost }]) => ({
    value,
    before: shareOf(before),
    after: shareOf(after),
    gained: shareOf(gained),
    lost: shareOf(lost),
  }));
  return shares.sort((a, b) => b.before - a.before || b.after - a.after);
}

function experimentsOf(sample: Counts, witnesses: Counts): Impact['experiments'] {
  const isTouched = ({ switched, left, joined }: ExperimentCount) => switched + left + joined > 0;
  const found = new Map<string, Impact['experiments'][number]>(
    sample.experiments.filter(isTouched).map((it) => [it.key, it]),
  );
  for (const count of witnesses.experiments.filter(isTouched)) {
    const known = found.get(count.key);
    if (!known || (count.switched && !known.switched)) found.set(count.key, { ...count, rare: true });
  }
  return [...found.values()];
}

export function impactOf(key: string, change: Change, sample: Counts, witnesses: Counts): Impact {
  const users = total(sample.moves);
  const shareOf = (part: number) => Number((part / users).toFixed(6));
  const moves = sample.moves.filter(isMove).sort((a, b) => b.users - a.users);
  const seen = new Map<unknown, Set<unknown>>();
  for (const { from, to } of moves) seen.set(from, (seen.get(from) ?? new Set()).add(to));
  const rare = witnesses.moves.filter((move) => isMove(move) && !seen.get(move.from)?.has(move.to));
  return {
    key,
    change,
    users,
    affected: shareOf(total(moves)),
    values: sharesOf(sample.moves, shareOf),
    moves: [
      ...moves.map((move) => ({ ...move, share: shareOf(move.users) })),
      ...rare.map((move) => ({ ...move, users: 0, share: 0, rare: true as const })),
    ],
    experiments: experimentsOf(sample, witnesses),
  };
}
