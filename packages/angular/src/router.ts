import { isPlatformServer } from '@angular/common';
import { inject, Injector, PLATFORM_ID, runInInjectionContext } from '@angular/core';
import { Router, type CanMatchFn, type Route, type UrlSegment, type UrlTree } from '@angular/router';
import { createGuard, type FlagKey, type Flags, type Guard, type GuardOptions } from 'halyard-flags';
import { injectClients, SHARED_PAGE } from 'halyard-flags/angular';
import { from, map } from 'rxjs';
import { leaveToBrowser } from './leaveToBrowser';
import { isActive, isSamePage, watchRoute } from './watchRoute';

/** Options of `canMatchFlag`. */
export interface FlagGuardOptions<K extends FlagKey = FlagKey> extends GuardOptions {
  /** The value that lets the route match; objects compare by content. Default: any truthy value. */
  value?: Flags[K] | undefined;
  /**
   * Where to go instead: a URL, or a function that gives one and may call `inject`. Default: the router tries its next
   * route.
   */
  redirect?: string | ((route: Route, segments: UrlSegment[]) => string | UrlTree) | undefined;
  /** Which of the `domains` to use. Default: the main client. */
  domain?: string | undefined;
}

/**
 * A `canMatch` guard. It waits until the flag is confirmed as this user's, and lets its route match while it is on. If
 * it refuses them later, the open page is left.
 */
export function canMatchFlag<K extends FlagKey>(
  key: K,
  { redirect, domain, ...options }: FlagGuardOptions<K> = {},
): CanMatchFn {
  const watching = new WeakMap<Route, Guard>();

  return (route, segments) => {
    const onServer = isPlatformServer(inject(PLATFORM_ID));
    // One answer, whichever it were, would be wrong for some of this page's visitors.
    if (onServer && inject(SHARED_PAGE, { optional: true })) return leaveToBrowser(route);
    const router = inject(Router);
    if (isSamePage(router) && isActive(router, route) && watching.get(route)?.letsStay()) return true;
    const clients = injectClients();
    const injector = inject(Injector);

    async function wait() {
      const guard = createGuard(await clients.whenAttached(domain), key, options);
      await guard.wait();
      return guard;
    }

    function decide(guard: Guard) {
      const passed = guard.decide();
      const stays = passed || redirect === undefined;
      // The browser runs the guard again and fires the exposure, unless the server sends it elsewhere.
      if (!stays || !onServer) guard.count();
      if (passed && !onServer) {
        watching.get(route)?.stop();
        watching.set(route, guard);
        watchRoute(router, route, guard);
      }
      if (stays) return passed;
      const target = typeof redirect === 'function' ? redirect(route, segments) : redirect;
      return typeof target === 'string' ? router.parseUrl(target) : target;
    }

    // An observable, so that a navigation which is abandoned during the wait reads nothing.
    return from(wait()).pipe(map((guard) => runInInjectionContext(injector, () => decide(guard))));
  };
}
