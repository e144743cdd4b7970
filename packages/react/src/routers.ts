// What the guard needs of React Router and of TanStack Router, neither of which is imported.

interface DataRoute {
  loader?: unknown;
  children?: readonly DataRoute[] | undefined;
}

interface DataRouter {
  readonly routes: readonly DataRoute[];
  readonly state: {
    location: { pathname: string };
    matches: readonly { route: DataRoute }[];
    navigation: { state: string };
  };
  navigate(to: string, options: { replace: boolean }): unknown;
  revalidate(): unknown;
  subscribe(listener: () => void): () => void;
}

interface TanStackRouter {
  readonly state: { matches: readonly { routeId: string }[]; resolvedLocation?: { pathname: string } | undefined };
  invalidate(): unknown;
  subscribe(event: 'onResolved', listener: () => void): () => void;
}

/** A data router of React Router, or a router of TanStack Router. */
export type GuardedRouter = DataRouter | TanStackRouter;

/** @internal A route whose guard has let the user pass. */
export interface Passage {
  /** TanStack Router's name for the route. */
  routeId: string | undefined;
  /** The guard, which React Router's route may have as its loader. */
  loader: unknown;
  path: string | undefined;
}

/** @internal The path of the page that is shown, also during a navigation. */
export const shownPath = (router: GuardedRouter) =>
  'invalidate' in router ? router.state.resolvedLocation?.pathname : router.state.location.pathname;

/** @internal */
export const isShown = (router: GuardedRouter, { routeId, loader, path }: Passage) =>
  'invalidate' in router
    ? router.state.matches.some((match) => match.routeId === routeId)
    : // A guard that the app's own loader calls is known only by its address.
      router.state.matches.some(({ route }) => route.loader === loader) || shownPath(router) === path;

const hasLoader = (routes: readonly DataRoute[] = [], loader: unknown): boolean =>
  routes.some((route) => route.loader === loader || hasLoader(route.children, loader));

/** @internal Takes the user off a route, if it is still shown. `target` gives where to, unless they have passed it anew. */
export function leaveRoute(router: GuardedRouter, passage: Passage, target: () => string | false) {
  // This also drops what the route's loader has cached. The guard then runs again, and redirects.
  if ('invalidate' in router) return void router.invalidate();

  // The app's own navigation comes first.
  if (router.state.navigation.state !== 'idle') {
    const unsubscribe = router.subscribe(() => {
      unsubscribe();
      queueMicrotask(() => leaveRoute(router, passage, target));
    });
    return;
  }
  const to = target();
  if (!to) return;
  if (isShown(router, passage)) void router.navigate(to, { replace: true });
  // The app's own loader may be that of a route above the page.
  else if (!hasLoader(router.routes, passage.loader)) void router.revalidate();
}

/** @internal Both routers take a `Response` for a redirect. TanStack Router reads the address from its `options`. */
export const redirectTo = (href: string) =>
  Object.assign(new Response(null, { status: 302, headers: { location: href.replace(/[^!-~]+/g, encodeURI) } }), {
    options: { href },
  });
