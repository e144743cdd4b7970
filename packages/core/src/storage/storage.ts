import type { FlagStorage } from '../contract/stores';
import { attempt, isPromise, logTo, type Report } from '../support/attempt';
import { whenOpened } from '../support/prerendering';

/** Where the anonymous id is stored. */
export const ID_KEY = 'halyard:v1:anonymous-id';

/**
 * The storage that an option names, wrapped so that it never throws; `undefined` when there is none that can be used.
 * `schedule` decides when a write happens.
 */
export function openStorage(
  option: FlagStorage | boolean = true,
  report: Report = logTo(console),
  schedule = whenOpened,
): FlagStorage | undefined {
  // Asking `window` leaves alone the process-wide localStorage of newer server runtimes.
  const storage = option === true ? attempt(() => globalThis.window?.localStorage) : option;
  if (!storage) return;
  // What cannot be read in time must not be written either, or each start would overwrite what the last one stored.
  if (option !== true && isPromise(attempt(() => storage.getItem(ID_KEY)))) {
    report('`storage` is not used, as it is asynchronous. No id, flag or assignment is kept: give a synchronous one.');
    return;
  }
  return {
    getItem: (key) => attempt(() => storage.getItem(key)),
    setItem: (key, value) => schedule(() => attempt(() => storage.setItem(key, value))),
    removeItem: (key) => whenOpened(() => attempt(() => storage.removeItem(key))),
  };
}
