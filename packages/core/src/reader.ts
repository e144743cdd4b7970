import type { FlagReader } from './api';
import type { Engine } from './engine';
import { takeSnapshot } from './snapshot';

/** Calls back with those of the `keys` whose results have changed. */
function watchKeys(engine: Engine, keys: () => string[], listener: (changed: string[]) => unknown) {
  const revisions = (list: string[]) => new Map(list.map((key) => [key, engine.results.revision(key)]));
  let before = revisions(keys());
  return engine.options.events.on('update', () => {
    const now = revisions(keys());
    const changed = [...now.keys()].filter((key) => now.get(key) !== before.get(key));
    for (const key of before.keys()) if (!now.has(key)) changed.push(key);
    before = now;
    return changed.length && listener(changed);
  });
}

/** The public face of an engine. `whenIdentified` holds a task back until the context is known. */
export function createReader(engine: Engine, whenIdentified: (task: () => void) => void): FlagReader {
  const { read, readValue, peek, keys, shared, session, seen } = engine;
  const { events } = engine.options;

  const members = {
    internals: () => engine,
    isOn: (key: string) => !!readValue(key),
    isOff: (key: string) => !readValue(key),
    getValue: readValue,
    getFeature: read,
    peek,
    keys,
    ready: session.ready,

    subscribe: (key: string, listener: (feature: unknown) => unknown) =>
      watchKeys(
        engine,
        () => [key],
        () => listener(peek(key)),
      ),

    on(event: Parameters<FlagReader['on']>[0], listener: (payload: unknown) => unknown) {
      if (event === 'change') return watchKeys(engine, keys, listener);
      const undo = events.on(event, listener);
      shared.exposures.flush();
      return undo;
    },

    track: (name: string, details?: Record<string, unknown>) =>
      whenIdentified(() => shared.track({ name, details, context: session.state.context })),

    dehydrate(chosen?: readonly string[]) {
      // While reconciling, the results at hand are the previous user's.
      const reconciling = seen.status === 'reconciling';
      return takeSnapshot(
        reconciling ? 'initializing' : seen.status,
        reconciling ? [] : (chosen ?? keys()),
        (key, type) => engine.results.slotOf(key, type).evaluation,
        { typed: engine.isTyped(), partial: chosen ? true : session.state.view.snapshot?.partial },
      );
    },
  };
  // The engine keeps `context`, `status` and `error` current. As plain fields they keep calls on this object fast.
  return Object.assign(seen, members) as FlagReader;
}
