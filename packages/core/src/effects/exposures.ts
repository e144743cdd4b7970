import type { Exposure } from '../contract/events';
import { emit, type Emitter } from '../support/emitter';
import { createFirstTimeTest } from './fired';

const BUFFERED = 500;

export type Exposures = ReturnType<typeof createExposures>;

/** Fires each exposure once, for a client and all its readers, and keeps those that no listener has heard. */
export function createExposures(events: Emitter) {
  const isNew = createFirstTimeTest();
  const latest: Exposure[] = [];
  let unheard = 0;

  function catchUp() {
    if (!unheard || !events.listeners?.has('exposure')) return;
    const batch = latest.slice(-unheard);
    unheard = 0;
    for (const exposure of batch) emit(events, 'exposure', exposure);
  }

  return {
    latest,
    catchUp,
    /** Returns whether the exposure was new. */
    fire(exposure: Exposure) {
      if (!isNew(exposure)) return false;
      if (latest.push(exposure) > BUFFERED) latest.shift();
      unheard++;
      catchUp();
      emit(events, 'activity');
      return true;
    },
  };
}
