import type { Scope } from './scope';

/**
 * - `frozen`: the page is being suspended or left.
 * - `hidden`: it went out of sight.
 * - `awake`: it is visible again, resumed, or restored from the back/forward cache.
 * - `online`: the network is back, and older connections may be dead.
 */
export type PageChange = 'frozen' | 'hidden' | 'awake' | 'online';

/** The window, unless this is a server, a worker or React Native. */
export const pageWindow = () => (globalThis.document as Document | undefined)?.defaultView;

export const isHidden = () => pageWindow()?.document.visibilityState === 'hidden';

/** Reports the page's changes until the scope ends. */
export function watchPage(scope: Scope, listener: (change: PageChange) => void): void {
  const page = pageWindow();
  const on = (type: string, change: (event: Partial<PageTransitionEvent>) => PageChange | false) => {
    const handle = (event: Event) => {
      const changed = change(event);
      if (changed) listener(changed);
    };
    // Capturing on the window also hears the events of the document.
    page?.addEventListener(type, handle, true);
    scope.onEnd(() => page?.removeEventListener(type, handle, true));
  };
  on('freeze', () => 'frozen');
  on('pagehide', () => 'frozen');
  on('resume', () => 'awake');
  on('pageshow', (event) => event.persisted !== false && 'awake');
  on('visibilitychange', () => (isHidden() ? 'hidden' : 'awake'));
  on('online', () => 'online');
}
