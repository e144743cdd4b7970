import { onNavigation } from '../support/navigation';

/** The page's address, for rules. Once they have asked for it, `onChange` follows its next change. */
export function createAddress(onChange: () => void) {
  let stopListening: (() => void) | undefined;

  function release() {
    stopListening?.();
    stopListening = undefined;
  }

  function current() {
    const address = globalThis.location?.href ?? '';
    // Listening for one change at a time lets go of a client that the app has dropped.
    if (globalThis.window?.history) {
      stopListening ??= onNavigation(() => {
        if (location.href === address) return;
        release();
        onChange();
      });
    }
    return address;
  }

  return { current, release };
}
