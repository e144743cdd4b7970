import type { Feature } from '../contract/feature';
import { follow, listen } from '../support/emitter';
import { keysOf } from './dehydrate';
import type { Engine } from './engine';
import { peek } from './read';
import { featureFor, slotOf, tablesOf } from './results';

/** A flag's features, for each type that it has been read as. Each is the same object until its result changes. */
const featuresOf = ({ results }: Engine, key: string) =>
  new Map(
    tablesOf(results)
      .filter(([type, table]) => type === 'boolean' || table.has(key))
      .map(([type]) => [type, featureFor(slotOf(results, key, type))]),
  );

type Features = ReturnType<typeof featuresOf>;

const differ = (before: Features | undefined, now: Features | undefined) =>
  !before || !now || [...before].some(([type, feature]) => now.get(type) !== feature);

/** Calls back whenever one flag's result changes, and returns the undo. */
export function onFlagChange(engine: Engine, key: string, listener: (feature: Feature) => unknown) {
  let features = featuresOf(engine, key);
  return follow(
    engine.events,
    key,
    () => differ(features, (features = featuresOf(engine, key))) && listener(peek(engine, key)),
  );
}

/** Calls back with the keys whose results have changed, and returns the undo. */
export function onAnyChange(engine: Engine, listener: (changed: string[]) => unknown) {
  const all = () => new Map(keysOf(engine).map((key) => [key, featuresOf(engine, key)]));
  let now = all();
  return listen(engine.events, 'update', () => {
    const before = now;
    now = all();
    const changed = [...new Set([...now.keys(), ...before.keys()])].filter((key) =>
      differ(before.get(key), now.get(key)),
    );
    return changed.length && listener(changed);
  });
}
