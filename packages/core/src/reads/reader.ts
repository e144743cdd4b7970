import type { FlagReader } from '../contract/api';
import type { Feature } from '../contract/feature';
import { post } from '../effects/outbox';
import { isIdentified } from '../state/user';
import { listen } from '../support/emitter';
import { onAnyChange, onFlagChange } from './changes';
import { dehydrate, keysOf } from './dehydrate';
import { upToDate, type Engine } from './engine';
import { peek, read } from './read';
import { featureFor, valueFor, type Slot } from './results';

const isTruthy = (slot: Slot) => !!slot.value;

/** The public face of an engine. Its members are closures, so that an app may pass them around. */
export function createReader(engine: Engine, ready: FlagReader['ready']): FlagReader {
  const { events } = engine;
  const members = {
    internals: () => engine,
    isOn: (key: string) => read(upToDate(engine), key, undefined, isTruthy),
    isOff: (key: string) => !read(upToDate(engine), key, undefined, isTruthy),
    getValue: (key: string, fallback: unknown) => read(upToDate(engine), key, fallback, valueFor),
    getFeature: (key: string, fallback: unknown) => read(upToDate(engine), key, fallback, featureFor),
    peek: (key: string, fallback: unknown) => peek(upToDate(engine), key, fallback),
    keys: () => keysOf(engine),
    dehydrate: (chosen?: readonly string[]) => dehydrate(engine, chosen),
    subscribe: (key: string, listener: (feature: Feature) => unknown) => onFlagChange(engine, key, listener),
    ready,

    on(event: Parameters<FlagReader['on']>[0], listener: (payload: unknown) => unknown) {
      if (event === 'change') return onAnyChange(engine, listener);
      const undo = listen(events, event, listener);
      engine.exposures.catchUp();
      return undo;
    },

    track: (name: string, details?: Record<string, unknown>) =>
      post(upToDate(engine).session.user, events.report, {
        isDue: isIdentified,
        send: ({ context }) => engine.isUnseen || engine.shared.onTrack({ name, details, context }),
      }),
  };
  // The engine keeps `context`, `status` and `error` current. As plain fields they keep calls on this object fast.
  return Object.assign(engine.face, members) as FlagReader;
}
