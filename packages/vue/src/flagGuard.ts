import { createGuard, type FlagKey, type FlagReader, type Flags, type Guard, type GuardOptions } from 'halyard-flags';
import { appsByClient } from './apps';

/** Options of `flagGuard`. `To` is the router's type for the route being entered. */
export interface FlagGuardOptions<K extends FlagKey = FlagKey, Redirect = string, To = unknown> extends GuardOptions {
  /** The value that lets the navigation pass; objects compare by content. Default: any truthy value. */
  value?: Flags[K] | undefined;
  /**
   * Where to go instead, or a function of the refused route that says so. Default: the navigation is cancelled, and an
   * open page is left for `/`.
   */
  redirect?: Redirect | ((to: To) => Redirect) | undefined;
}

/** The parts of Vue Router that the guard uses. */
interface Route {
  path?: string;
  matched?: { beforeEnter?: unknown }[];
}
interface Router {
  currentRoute: { value: Route };
  replace(to: unknown): unknown;
  beforeEach(hook: (to: Route) => void): () => void;
  afterEach(hook: (to: Route, from: Route, failure?: { type: number }) => void): () => void;
  onError(hook: () => void): () => void;
}

/** What the guards of one client know. */
interface Routing {
  /** The guards that watch each route's record, by flag. Nuxt's middleware makes a new one for each navigation. */
  guards: WeakMap<object, Map<string, Guard>>;
  router?: Router;
  /** The navigation under way, and what waits for its end. */
  pending?: Route | undefined;
  waiting: (() => void)[];
}

/** `NavigationFailureType.cancelled`: a newer navigation has taken this one's place. */
const CANCELLED = 8;

const byClient = /* @__PURE__ */ new WeakMap<FlagReader, Routing>();

/** Finds the router of the client's app, which may be installed later than a guard first runs. */
function routingOf(client: FlagReader): Routing {
  const routing = byClient.get(client) ?? byClient.set(client, { guards: new WeakMap(), waiting: [] }).get(client)!;
  const { $router: router } = (appsByClient.get(client)?.config.globalProperties ?? {}) as { $router?: Router };
  if (!router || router === routing.router) return routing;

  function onEnd() {
    routing.pending = undefined;
    for (const task of routing.waiting.splice(0)) task();
  }
  routing.router = router;
  router.beforeEach((to) => void (routing.pending = to));
  router.afterEach((_to, _from, failure) => failure?.type === CANCELLED || onEnd());
  router.onError(onEnd);
  return routing;
}

/**
 * A Vue Router navigation guard. It waits until the flag is confirmed as this user's, and lets them pass while it is
 * on. If it refuses them later, the open page is left.
 */
export function flagGuard<K extends FlagKey, const Redirect extends string | object = never, To = unknown>(
  client: FlagReader,
  key: K,
  { redirect, ...options }: FlagGuardOptions<K, Redirect, To> = {},
): (to: To) => Promise<boolean | Redirect> {
  const targetFor = (to: unknown) =>
    typeof redirect === 'function' ? (redirect as (to: unknown) => Redirect)(to) : redirect;

  return async function beforeEnter(to) {
    const { matched = [], path } = (to ?? {}) as Route;
    const record = matched.find((one) => [one.beforeEnter].flat().includes(beforeEnter)) ?? matched.at(-1) ?? {};
    const routing = routingOf(client);
    const guards = routing.guards.get(record) ?? new Map<string, Guard>();
    const isOpen = () => !!routingOf(client).router?.currentRoute.value.matched?.includes(record);
    // Middleware also runs when the open page's query changes.
    if (path === routing.router?.currentRoute.value.path && guards.get(key)?.letsStay()) return true;

    const guard = createGuard(client, key, options);
    // The hook that notes a navigation comes too late for the first one, and after the app's own hooks.
    const isNavigation = routing.router && matched.length > 0;
    if (isNavigation) routing.pending = to as Route;
    await guard.wait();
    const passed = guard.decide();
    const isAbandoned = isNavigation && routing.pending !== to;
    // The browser runs the guard again for a page that the server lets pass, and fires the exposure then.
    if (!isAbandoned && (globalThis.window || !passed)) guard.count();
    if (!passed) return targetFor(to) ?? false;

    function leave() {
      const { router, pending, waiting } = routingOf(client);
      if (pending) waiting.push(leave);
      else if (guards.get(key) === guard && isOpen())
        void router!.replace(targetFor(router!.currentRoute.value) ?? '/');
    }
    guards.get(key)?.stop();
    routing.guards.set(record, guards.set(key, guard));
    guard.watch({ isOpen, leave });
    return true;
  };
}
