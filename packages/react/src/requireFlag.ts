import { createGuard, type FlagKey, type FlagReader, type Flags, type Guard, type GuardOptions } from 'halyard-flags';
import { whenRendered } from './providerRenders';

/** What React Router gives a loader, or TanStack Router a `beforeLoad` or a loader. */
export interface LoaderArguments {
  request?: { url: string; signal: AbortSignal } | undefined;
  abortController?: AbortController | undefined;
  preload?: boolean | undefined;
  cause?: string | undefined;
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

interface RouterState {
  location: { pathname: string };
  matches: readonly { routeId?: string | undefined; route?: { loader?: unknown } | undefined }[];
}

/** A data router of React Router, or a router of TanStack Router. */
export type GuardedRouter =
  | { readonly state: RouterState; revalidate(): unknown }
  | {
      readonly state: RouterState;
      invalidate(): unknown;
      subscribe(event: 'onResolved', listener: () => void): () => void;
    };

interface Routing {
  router?: GuardedRouter | undefined;
  /** The guards that have let the user pass, by their flag and options, so that one which is made anew replaces its twin. */
  guards: Map<string, { guard: Guard; isOpen(): boolean; isCounted: boolean }>;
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

/** Both routers take a `Response` for a redirect. TanStack Router reads the address from its `options`. */
const redirectTo = (href: string) =>
  Object.assign(new Response(null, { status: 302, headers: { location: href.replace(/[^!-~]+/g, encodeURI) } }), {
    options: { href },
  });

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

  function leave() {
    const { router } = routing;
    if (router) void ('invalidate' in router ? router.invalidate() : router.revalidate());
    else
      console.error(
        '[halyard]',
        `"${key}" refuses the user now. To leave its page, call \`connectRouter(client, router)\`.`,
      );
  }

  return async function loader(loading) {
    const { request, preload, cause, routeId = loading.route?.id } = loading;
    const name = JSON.stringify([key, routeId, options]);
    const earlier = routing.guards.get(name);
    // The router loads the open page again, as after a form's action. Only the guard's own watch may close it.
    if (earlier?.guard.isWatching() && cause !== 'enter' && earlier.isOpen()) return null;

    const guard = createGuard(client, key, options);
    await whenRendered(client);
    await guard.wait();
    const passed = guard.decide();
    const isWanted = !preload && !(request ?? loading.abortController)?.signal.aborted;
    // A browser runs the guard again for a page that a server lets pass.
    if (isWanted && (globalThis.window || !passed)) guard.count();
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- this is how a loader redirects
    if (!passed) throw redirectTo(typeof redirect === 'string' ? redirect : redirect(loading));

    const path = request && new URL(request.url).pathname;
    function isOpen() {
      const state = routing.router?.state;
      const isOwnMatch = (match: RouterState['matches'][number]) =>
        routeId ? match.routeId === routeId : match.route?.loader === loader;
      // A guard that the app's own loader calls is known only by its address.
      return !!state && (state.matches.some(isOwnMatch) || state.location.pathname === path);
    }
    routing.guards.get(name)?.guard.stop();
    routing.guards.set(name, { guard, isOpen, isCounted: isWanted });
    guard.watch({ isOpen, leave });
    return null;
  };
}
