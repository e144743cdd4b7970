import type { Feature } from '../contract/feature';
import { follow, listen } from '../support/emitter';
import { keysOf } from './dehydrate';
import type { Engine } from './engine';
import { peek } from './read';
import { featureFor, slotOf, tablesOf } from './results';

/** A number that grows whenever the flag's result changes, for any type that it has been read as. */
function revisionOf({ results }: Engine, key: string) {
  let sum = 0;
  for (const [type, table] of tablesOf(results)) {
    if (type !== 'boolean' && !table.has(key)) continue;
    const slot = slotOf(results, key, type);
    // With a feature at hand, a new reason counts as a change too.
    featureFor(slot);
    sum += slot.revision;
  }
  return sum;
}

/** Calls back whenever one flag's result changes, and returns the undo. */
export function onFlagChange(engine: Engine, key: string, listener: (feature: Feature) => unknown) {
  let revision = revisionOf(engine, key);
  return follow(
    engine.events,
    key,
    () => revision !== (revision = revisionOf(engine, key)) && listener(peek(engine, key)),
  );
}

/** Calls back with the keys whose results have changed, and returns the undo. */
export function onAnyChange(engine: Engine, listener: (changed: string[]) => unknown) {
  const revisions = () => new Map(keysOf(engine).map((key) => [key, revisionOf(engine, key)]));
  let now = revisions();
  return listen(engine.events, 'update', () => {
    const before = now;
    now = revisions();
    const changed = [...new Set([...now.keys(), ...before.keys()])].filter((key) => before.get(key) !== now.get(key));
    return changed.length && listener(changed);
  });
}
