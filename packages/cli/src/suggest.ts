import { distance } from 'fastest-levenshtein';
import { quote } from './text';

const bare = (name: string) => name.toLowerCase().replace(/[-_$\s]/g, '');
const letters = (name: string) => [...name].sort().join('');

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = bare(name);
  let best: string | undefined;
  let least = Math.min(3, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    const other = bare(candidate);
    if (Math.abs(other.length - wanted.length) >= least) continue;
    const edits = distance(wanted, other);
    // Swapping two letters is one slip, though it takes two edits.
    const slips = edits === 2 && letters(wanted) === letters(other) ? 0.5 : edits;
    if (slips < least) [best, least] = [candidate, slips];
  }
  return best;
}

/** A fix that names the nearest candidate, else `otherwise`. */
export function suggest(name: string, candidates: Iterable<string>, otherwise: string) {
  const match = nearest(name, candidates);
  return match === undefined ? otherwise : `Did you mean ${quote(match)}?`;
}
