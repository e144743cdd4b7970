import { distance } from 'fastest-levenshtein';
import { quote } from './text';

const bare = (name: string) => name.toLowerCase().replace(/[-_$\s]/g, '');
const letters = (name: string) => [...name].sort().join('');

/** How much of `name`'s start `other` shares, from 0 to below 1. */
function sharedStart(name: string, other: string) {
  let length = 0;
  while (length < name.length && name[length] === other[length]) length++;
  return length / (name.length + 1);
}

function countSlips(name: string, other: string) {
  const edits = distance(name, other);
  // Swapping two letters is one slip, though it takes two edits.
  return edits === 2 && letters(name) === letters(other) ? 1 : edits;
}

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = bare(name);
  const allowed = Math.min(3, Math.floor(wanted.length / 3));
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const other = bare(candidate);
    if (Math.abs(other.length - wanted.length) > allowed) continue;
    const slips = countSlips(wanted, other);
    if (slips > Math.max(allowed, Number(letters(wanted) === letters(other)))) continue;
    // Of two that are as near, the one that starts alike wins: "$inn" is "$in", and not its opposite "$nin".
    const score = slips - sharedStart(wanted, other);
    if (score < least) [best, least] = [candidate, score];
  }
  return best;
}

export const didYouMean = (meant: unknown) => `Did you mean ${quote(meant)}?`;

/** A fix that names the nearest candidate, else `otherwise`. */
export function suggest(name: string, candidates: Iterable<string>, otherwise: string) {
  const match = nearest(name, candidates);
  return match === undefined ? otherwise : didYouMean(match);
}

/** How many names one suggester compares in all. Without a bound, many mistakes among many names take quadratic time. */
const MAX_COMPARISONS = 2_000_000;

/** `suggest` for many names against one list. */
export function suggester(candidates: readonly string[]) {
  const known = new Map<string, string | undefined>();
  return (name: string, otherwise: string) => {
    if (!known.has(name) && known.size * candidates.length < MAX_COMPARISONS)
      known.set(name, nearest(name, candidates));
    const match = known.get(name);
    return match === undefined ? otherwise : didYouMean(match);
  };
}
