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

/** A fix that names the nearest candidate, else `otherwise`. */
export function suggest(name: string, candidates: Iterable<string>, otherwise: string) {
  const match = nearest(name, candidates);
  return match === undefined ? otherwise : `Did you mean ${quote(match)}?`;
}
