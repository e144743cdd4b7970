import { isPlatformServer } from '@angular/common';
import { inject, Injector, PLATFORM_ID, runInInjectionContext } from '@angular/core';
import { Router, type CanMatchFn, type Route, type UrlSegment, type UrlTree } from '@angular/router';
import { fallbackUnlike, passes, type FlagKey, type Flags } from 'halyard-flags';
import { injectFlagClient, SHARED_PAGE } from 'halyard-flags/angular';
import { from, map } from 'rxjs';
import { leaveToBrowser } from './leaveToBrowser';

/** Options of `canMatchFlag`. */
export interface FlagGuardOptions<K extends FlagKey = FlagKey> {
  /** The value that lets the route match; objects compare by content. Default: any truthy value. */
  value?: Flags[K];
  /**
   * Where to go instead: a URL, or a function that gives one and may call `inject`. Default: the router tries its next
   * route.
   */
  redirect?: string | ((route: Route, segments: UrlSegment[]) => string | UrlTree);
  /** Also waits, up to `timeout`, for the backend to confirm cached flags or a new context. Default: `false`. */
  fresh?: boolean;
  /** Which of the `domains` to use. Default: the main client. */
  domain?: string;
}

/** A `canMatch` guard that waits for the flags, then lets its route match while the flag is on. */
export function canMatchFlag<K extends FlagKey>(
  key: K,
  { value, redirect, fresh, domain }: FlagGuardOptions<K> = {},
): CanMatchFn {
  const fallback = fallbackUnlike(value);
  return (route, segments) => {
    const isShared = !!inject(SHARED_PAGE, { optional: true });
    // One answer, whichever it were, would be wrong for some of this page's visitors.
    if (isShared && isPlatformServer(inject(PLATFORM_ID))) return leaveToBrowser(route);
    const client = injectFlagClient({ domain });
    const injector = inject(Injector);

    function decide() {
      const passed = passes(client.peek(key as FlagKey, fallback), { value });
      const stays = passed || redirect === undefined;
      // The browser runs the guard again and fires the exposure, unless the server sends it elsewhere.
      if (!stays || !isPlatformServer(inject(PLATFORM_ID))) client.getFeature(key as FlagKey, fallback);
      if (stays) return passed;
      const target = typeof redirect === 'function' ? redirect(route, segments) : redirect;
      return typeof target === 'string' ? inject(Router).parseUrl(target) : target;
    }

    // An observable, so that a navigation which is abandoned during the wait reads nothing.
    return from(client.ready({ fresh: fresh || isShared })).pipe(map(() => runInInjectionContext(injector, decide)));
  };
}
