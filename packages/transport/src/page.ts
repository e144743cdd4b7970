import { after, type Scope } from './scope';

/**
 * - `frozen`: the page is being suspended or left.
 * - `hidden`: it went out of sight.
 * - `idle`: it has stayed so for a while.
 * - `awake`: it is visible again, resumed, or restored from the back/forward cache.
 * - `online`: the network is back, and older connections may be dead.
 */
export type PageChange = 'frozen' | 'hidden' | 'idle' | 'awake' | 'online';

/** The window, unless this is a server, a worker or React Native. */
export const pageWindow = () => (globalThis.document as Document | undefined)?.defaultView;

export const isHidden = () => pageWindow()?.document.visibilityState === 'hidden';

/** Reports the page's changes until the scope ends. It is `idle` only where `idleAfter` gives the milliseconds. */
export function watchPage(scope: Scope, listener: (change: PageChange) => void, idleAfter?: number): void {
  const page = pageWindow();
  let idle: Scope | undefined;
  function awaitIdle() {
    idle?.end();
    if (idleAfter !== undefined && isHidden()) idle = after(scope, idleAfter, () => listener('idle'));
  }
  function on(type: string, change?: PageChange) {
    function handle(event: Partial<PageTransitionEvent>) {
      // The `pageshow` of an ordinary load is no return.
      if (type === 'pageshow' && event.persisted === false) return;
      awaitIdle();
      listener(change ?? (isHidden() ? 'hidden' : 'awake'));
    }
    // Capturing on the window also hears the events of the document.
    page?.addEventListener(type, handle, true);
    scope.onEnd(() => page?.removeEventListener(type, handle, true));
  }
  on('freeze', 'frozen');
  on('pagehide', 'frozen');
  on('resume', 'awake');
  on('pageshow', 'awake');
  on('online', 'online');
  on('visibilitychange');
  awaitIdle();
}
