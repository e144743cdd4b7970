const CHECK_INTERVAL = 500;

/** Calls back after the address has changed, and when the page asks as it would ask GrowthBook. Returns the undo. */
export function watchNavigation(listener: () => void): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  let checked = location.href;
  // A router may change the address in the middle of a render.
  const soon = () => queueMicrotask(() => signal.aborted || listener());

  (globalThis as { navigation?: EventTarget }).navigation?.addEventListener('currententrychange', soon, { signal });
  addEventListener('popstate', soon, { signal });
  document.addEventListener('growthbookrefresh', listener, { signal });
  // This hears `pushState` where there is no Navigation API, and everywhere finds the title that a router sets later.
  const timer = setInterval(() => {
    if (checked === location.href) return;
    checked = location.href;
    listener();
  }, CHECK_INTERVAL);

  return () => {
    controller.abort();
    clearInterval(timer);
  };
}
