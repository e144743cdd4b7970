import { createGuard, type FlagKey, type FlagReader, type Flags, type Guard, type GuardOptions } from 'halyard-flags';
import { whenMounted, whenRendered } from './providerRenders';
import { isShown, leaveRoute, redirectTo, shownPath, type GuardedRouter } from './routers';

/** What React Router gives a loader, or TanStack Router a `beforeLoad` or a loader. */
export interface LoaderArguments {
  request?: { url: string; signal: AbortSignal } | undefined;
  abortController?: AbortController | undefined;
  preload?: boolean | undefined;
  location?: { pathname: string } | undefined;
  routeId?: string | undefined;
  route?: { id: string } | undefined;
}

/** Options of `requireFlag`. */
export interface FlagGuardOptions<K extends FlagKey = FlagKey, Arguments = LoaderArguments> extends GuardOptions {
  /** The value that lets the user pass; objects compare by content. Default: any truthy value. */
  value?: Flags[K] | undefined;
  /** Where a refused user goes: a path, or a function of the loader's argument that gives one. Default: `/`. */
  redirect?: string | ((loading: Arguments) => string) | undefined;
}

interface Routing {
  router?: GuardedRouter | undefined;
  /** The guards that have let the user pass, by their flag, route and options. */
  guards: Map<
    string,
    { guard: Guard; key: string; routeId: string | undefined; isOpen(): boolean; isCounted: boolean }
  >;
}

const byClient = /* @__PURE__ */ new WeakMap<FlagReader, Routing>();
const routingOf = (client: FlagReader) =>
  byClient.get(client) ?? byClient.set(client, { guards: new Map() }).get(client)!;

/**
 * Lets the client's guards take the user off an open page when its flag refuses them. Call it once, with the app's
 * router. Returns a function that disconnects it.
 */
export function connectRouter(client: FlagReader, router: GuardedRouter): () => void {
  if (!router || !('revalidate' in router || 'invalidate' in router)) {
    throw new TypeError('`connectRouter` takes a data router of React Router, or a router of TanStack Router.');
  }
  const routing = routingOf(client);
  routing.router = router;
  // TanStack Router may open a page from what its loader gave during a preload.
  function countPreloaded() {
    for (const passed of routing.guards.values()) {
      if (passed.isCounted || !passed.isOpen()) continue;
      passed.isCounted = true;
      passed.guard.count();
    }
  }
  const unsubscribe = 'invalidate' in router ? router.subscribe('onResolved', countPreloaded) : undefined;
  return () => {
    unsubscribe?.();
    if (routing.router === router) routing.router = undefined;
  };
}

/**
 * A guard for a route: the `loader` in React Router, and `beforeLoad` in TanStack Router. It waits until the flag is
 * confirmed as this user's, and redirects unless it is on. After `connectRouter`, it also leaves an open page.
 */
export function requireFlag<K extends FlagKey, Arguments extends LoaderArguments = LoaderArguments>(
  client: FlagReader,
  key: K,
  { redirect = '/', ...options }: FlagGuardOptions<K, Arguments> = {},
): (loading: Arguments) => Promise<null> {
  const routing = routingOf(client);

  return async function loader(loading) {
    const { request, preload, routeId = loading.route?.id } = loading;
    const path = request ? new URL(request.url).pathname : loading.location?.pathname;
    const passage = { routeId, loader, path };
    const target = () => (typeof redirect === 'string' ? redirect : redirect(loading));
    const isOpen = () => !!routing.router && isShown(routing.router, passage);
    const name = JSON.stringify([key, routeId ?? path, options]);
    const { guards } = routing;

    await whenRendered(client);
    const isWatched = isOpen() && guards.get(name)?.guard.letsStay();
    if (isWatched && shownPath(routing.router!) === path) return null;

    const guard = createGuard(client, key, options);
    await guard.wait();
    // An app may mount its provider only when it knows its user, who must not be refused for a visitor meanwhile.
    if (!guard.decide() && (await whenMounted(client, guard.patienceForUser()))) await guard.wait();
    const passed = guard.decide();
    const isWanted = !preload && !(request ?? loading.abortController)?.signal.aborted;
    // A browser runs the guard again for a page that a server lets pass.
    if (isWanted && (globalThis.window || !passed)) guard.count();
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- this is how a loader redirects
    if (!passed) throw redirectTo(target());
    if (isWatched && !isWanted) return null;

    function leave() {
      if (routing.router) leaveRoute(routing.router, passage, () => guards.get(name)?.guard === guard && target());
      else console.error('[halyard]', `"${key}" refuses the user now. To leave its page, call \`connectRouter\`.`);
    }

    // This takes the place of the flag's watch of other addresses, unless their page is still shown.
    for (const [other, earlier] of guards) {
      if (other !== name && (earlier.key !== key || earlier.routeId || earlier.isOpen())) continue;
      earlier.guard.stop();
      guards.delete(other);
    }
    guards.set(name, { guard, key, routeId, isOpen, isCounted: isWanted });
    guard.watch({ isOpen, leave });
    return null;
  };
}
