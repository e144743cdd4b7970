import type { Emitter } from './emitter';
import type { Exposure } from './options';
import { createRecent } from './recent';

const REMEMBERED = 5000;
const BUFFERED = 500;

export type Exposures = ReturnType<typeof createExposures>;

/** Fires each exposure once, for a client and all its readers, and keeps those that no listener has heard. */
export function createExposures(events: Emitter) {
  const fired = createRecent<true>(REMEMBERED);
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
      const { experiment, result } = exposure;
      // A backend that knows only the user's own variation tells it from others by `key`.
      const variation = experiment.variations?.length === 1 ? result.key : result.variationId;
      const id = `${experiment.key}\0${result.hashAttribute}\0${result.hashValue}\0${variation}`;
      if (fired.get(id)) return false;
      fired.set(id, true);
      if (latest.push(exposure) > BUFFERED) latest.shift();
      unheard++;
      flush();
      events.emit('activity');
      return true;
    },
  };
}
