import { attempt } from '../support/attempt';
import type { FlagStorage } from '../contract/stores';

/**
 * The storage that an option names, wrapped so that it never throws; `undefined` when there is none.
 * `schedule` decides when a write happens.
 */
export function openStorage(
  option: FlagStorage | boolean = true,
  schedule = (write: () => void) => write(),
): FlagStorage | undefined {
  // Asking `window` leaves alone the process-wide localStorage of newer server runtimes.
  const storage = option === true ? attempt(() => globalThis.window?.localStorage) : option;
  if (!storage) return;
  return {
    getItem: (key) => attempt(() => storage.getItem(key)),
    setItem: (key, value) => schedule(() => attempt(() => storage.setItem(key, value))),
    removeItem: (key) => attempt(() => storage.removeItem(key)),
  };
}
