import { DestroyRef, inject, NgZone } from '@angular/core';
import {
  NavigationCancel,
  NavigationEnd,
  NavigationError,
  NavigationSkipped,
  NavigationStart,
  type ActivatedRouteSnapshot,
  type Route,
  type Router,
} from '@angular/router';
import type { Guard } from 'halyard-flags';

const contains = (tree: ActivatedRouteSnapshot, route: Route): boolean =>
  tree.routeConfig === route || tree.children.some((child) => contains(child, route));

export const isActive = (router: Router, route: Route) => contains(router.routerState.snapshot.root, route);

/** Whether the navigation under way changes only the query or the fragment. */
export function isSamePage(router: Router) {
  const pathOf = (url: unknown) => String(url).split(/[?#]/, 1)[0];
  return pathOf(router.getCurrentNavigation()?.extractedUrl) === pathOf(router.url);
}

const ENDINGS = [NavigationEnd, NavigationCancel, NavigationError, NavigationSkipped];

/** Has a guard that has just let its route match watch the page, until the user is elsewhere. It calls `inject`. */
export function watchRoute(router: Router, route: Route, guard: Guard) {
  const zone = inject(NgZone);
  let isNavigating = true;
  let isRefused = false;

  function end() {
    guard.stop();
    subscription.unsubscribe();
    forgetDestroy();
  }

  /** Matches the address again, so that the guard redirects or the next route takes it. With neither, the user goes home. */
  async function matchAgain() {
    const go = (url: string) =>
      zone.run(() => router.navigateByUrl(url, { onSameUrlNavigation: 'reload', replaceUrl: true }));
    await go(router.url).catch(() => go('/'));
  }

  function settle() {
    // The app's own navigation comes first.
    if (isNavigating) return;
    const isOpen = isActive(router, route);
    if (!isOpen || isRefused) end();
    if (isOpen && isRefused) void matchAgain();
  }

  const subscription = router.events.subscribe((event) => {
    if (event instanceof NavigationStart) isNavigating = true;
    if (!ENDINGS.some((ending) => event instanceof ending)) return;
    isNavigating = false;
    // A redirect or a newer navigation starts right after this one's end.
    zone.runOutsideAngular(() => setTimeout(() => subscription.closed || settle()));
  });
  const forgetDestroy = inject(DestroyRef).onDestroy(() => [guard.stop(), subscription.unsubscribe()]);

  guard.watch({
    isOpen: () => isActive(router, route),
    leave() {
      isRefused = true;
      settle();
    },
  });
}
