const PATCHED = 'halyard:history';

/** Makes `pushState` and `replaceState` raise an event, once for all clients. */
function patchHistory(history: History & { [PATCHED]?: boolean }) {
  if (history[PATCHED]) return;
  history[PATCHED] = true;
  for (const name of ['pushState', 'replaceState'] as const) {
    const original = history[name];
    history[name] = (...parameters) => {
      original.apply(history, parameters);
      dispatchEvent(new Event(PATCHED));
    };
  }
}

/** Calls back as soon as the page's address may have changed, and returns the undo. Only for browsers. */
export function onNavigation(listener: () => void) {
  const { navigation } = window as { navigation?: EventTarget };
  if (!navigation) patchHistory(window.history);
  const each = (method: 'addEventListener' | 'removeEventListener') => {
    // Capturing puts us ahead of a router's own listener.
    for (const event of ['currententrychange', 'popstate', PATCHED])
      (navigation ?? window)[method](event, listener, true);
  };
  each('addEventListener');
  return () => each('removeEventListener');
}
