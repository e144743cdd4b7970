import { equal, own, type Payload } from '../../../rules/src';
import { append } from '../../../rules/src/diff';
import { prerequisitesOf } from '../file/flagParts';
import { referencesOf, SHARED_SECTIONS } from '../file/references';

/** The old and the new. */
export type Pair<T> = readonly [before: T, after: T];

/** Why a flag may give other values. An `indirect` change is to a prerequisite, a saved group or a bandit. */
export type Change = 'added' | 'removed' | 'changed' | 'indirect';

const differingKeys = (before: Payload['savedGroups'], after: Payload['savedGroups']) =>
  Object.keys({ ...before, ...after }).filter((key) => !equal(own(before, key), own(after, key)));

/** The flags that may give someone another value, sorted by key. */
export function affectedFlags([before, after]: Pair<Payload>): Map<string, Change> {
  const changes = new Map<string, Change>();
  for (const key of differingKeys(before.features, after.features)) {
    const [was, is] = [before, after].map(({ features }) => Object.hasOwn(features, key));
    changes.set(key, was && is ? 'changed' : is ? 'added' : 'removed');
  }

  const sections = SHARED_SECTIONS.map((name) => ({ name, ids: new Set(differingKeys(before[name], after[name])) }));
  const changedSections = sections.filter(({ ids }) => ids.size);
  const dependents = new Map<string, string[]>();
  for (const [key, flag] of Object.entries(after.features)) {
    if (changes.has(key)) continue;
    for (const { id } of prerequisitesOf(flag)) append(dependents, id, key);
    const refersToChange = changedSections.some(({ name, ids }) =>
      [...referencesOf([flag], after)[name]].some((id) => ids.has(id)),
    );
    if (refersToChange) changes.set(key, 'indirect');
  }
  // The loop also reaches the keys that it adds.
  for (const key of changes.keys()) {
    for (const dependent of dependents.get(key) ?? []) if (!changes.has(dependent)) changes.set(dependent, 'indirect');
  }
  return new Map([...changes].sort(([a], [b]) => (a < b ? -1 : 1)));
}
