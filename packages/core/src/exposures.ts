import type { Emitter } from './emitter';
import { createFirstTimeTest } from './fired';
import type { Exposure } from './options';

const BUFFERED = 500;

export type Exposures = ReturnType<typeof createExposures>;

/** Fires each exposure once, for a client and all its readers, and keeps those that no listener has heard. */
export function createExposures(events: Emitter) {
  const isNew = createFirstTimeTest();
  const latest: Exposure[] = [];
  let unheard = 0;

  function flush() {
    if (!unheard || !events.listeners.get('exposure')?.size) return;
    const batch = latest.slice(-unheard);
    unheard = 0;
    for (const exposure of batch) events.emit('exposure', exposure);
  }

  return {
    latest,
    flush,
    /** Returns whether the exposure was new. */
    fire(exposure: Exposure) {
      if (!isNew(exposure)) return false;
      if (latest.push(exposure) > BUFFERED) latest.shift();
      unheard++;
      flush();
      events.emit('activity');
      return true;
    },
  };
}
