import type { FlagReader } from '../contract/api';
import type { Feature } from '../contract/feature';
import type { GuardOptions } from '../contract/readOptions';
import { engineOf, upToDate, type Engine } from '../reads/engine';
import { peek } from '../reads/read';
import { refreshIfStale } from '../reads/refreshIfStale';
import { serves } from '../state/status';
import { isLive } from '../state/user';
import { outsideZone } from '../support/attempt';
import { listen } from '../support/emitter';
import { fallbackUnlike, passes } from './gate';
import { startAhead } from './mount';
import { watchFeature } from './watchFeature';

/** Whether reads give the current user's values, be they cached ones. */
function isOwn(engine: Engine, key: string) {
  const { user, outcome } = engine.session;
  const isServed = outcome.view.user === user && serves(outcome.view) && isLive(user);
  return engine.overrides.has(key) || (isServed && peek(engine, key).errorCode !== 'PROVIDER_NOT_READY');
}

/** Whether the backend, or a server that rendered for this user, has confirmed them. A prerendered page is for anybody. */
function isConfirmed(engine: Engine, key: string) {
  const { snapshot, confirmed } = engine.session.user;
  const isVouchedFor = confirmed || (snapshot && snapshot.address?.enabled !== false);
  return engine.overrides.has(key) || (!!isVouchedFor && isOwn(engine, key));
}

/**
 * @internal Resolves when a flag is confirmed as this user's, or when the client's wait has ended. After that it
 * resolves at once, so an outage costs one wait. Without `fresh`, this user's cached value will do.
 */
export async function whenConfirmed(client: FlagReader, key: string, fresh = true): Promise<void> {
  const engine = engineOf(client);
  const isDone = () => (fresh ? isConfirmed : isOwn)(upToDate(engine), key);
  const refreshing = !engine.request && refreshIfStale(engine);
  if (refreshing && fresh) await refreshing;
  if (isDone() || engine.session.user.deadline.expired) return;
  // An app may mount only after its first navigation, and a client with `autoStart: false` waits for the mounting.
  startAhead(client);
  let stopListening: () => void;
  await new Promise((resolve) => {
    stopListening = listen(engine.events, 'update', () => isDone() && resolve(undefined));
    void client.ready({ fresh: true }).then(resolve);
  });
  stopListening!();
  // The user may have changed again meanwhile.
  if (engine.session.user.deadline.timer) await whenConfirmed(client, key, fresh);
}

/** @internal A page that a guard has let the user into, as a router sees it. */
export interface GuardedPage {
  isOpen(): boolean;
  /** Takes the user off the page. It is called once at most, and also if the page is not open. */
  leave(): void;
}

/** @internal */
export type Guard = ReturnType<typeof createGuard>;

/** An error of the backend says nothing of what the user may see. */
const isFault = ({ errorCode }: Feature) => /^(GENERAL|PROVIDER_)/.test(errorCode ?? '');

/** @internal The one route guard. A router's binding has it wait, decide, count, and then watch the open page. */
export function createGuard(client: FlagReader, key: string, options: GuardOptions & { value?: unknown }) {
  const { value, fresh, updateOnConfigurationChanged, updateOnContextChanged } = options;
  const engine = engineOf(client);
  const fallback = fallbackUnlike(value);
  let stopWatching: (() => void) | undefined;
  /** `session.resets` when the user last passed, which grows when they leave. */
  let admitted: number;

  function stop() {
    stopWatching?.();
    stopWatching = undefined;
  }

  /** Has the page left when the flag is confirmed to refuse the user, and counts each later user whom it lets stay. */
  function watch({ isOpen, leave }: GuardedPage) {
    stop();
    if (engine.request || !globalThis.window) return;
    admitted = engine.session.resets;
    const watching = { updateOnConfigurationChanged, updateOnContextChanged, afterRender() {} };
    const watcher = watchFeature(client, key, fallback, watching, (feature) => feature);
    let timer: ReturnType<typeof setTimeout> | undefined;

    function check() {
      timer = undefined;
      const feature = watcher.get();
      if (isFault(feature) || !isConfirmed(engine, key)) return;
      const passed = passes(feature, { value });
      if (isOpen()) watcher.commit(feature);
      admitted = engine.session.resets;
      if (passed) return;
      stop();
      leave();
    }

    function onUpdate() {
      // A watcher that ignores changes must see each one as it happens.
      watcher.get();
      // The app may be about to navigate by itself, as after a sign-out, and its own destination comes first.
      timer ??= outsideZone(() => setTimeout(check));
    }

    const stopListening = listen(engine.events, 'update', onUpdate);
    stopWatching = () => {
      stopListening();
      clearTimeout(timer);
    };
    watcher.get();
  }

  return {
    wait: () => whenConfirmed(client, key, fresh),
    /** Whether the user may pass now. It has no effects. */
    decide: () => passes(client.peek(key, fallback), { value }),
    /** Counts the decision as a read, with its exposure. */
    count: () => void client.getFeature(key, fallback),
    watch,
    /**
     * For a router that loads the open page again, as for a new query. Whether the same person is still being watched,
     * who then stays without a new decision, since neither a wait nor an ignored change may close that page.
     */
    letsStay: () => !!stopWatching && admitted === upToDate(engine).session.resets,
    /** How long a binding that has not mounted yet may take to name the user, if nobody has named one so far. */
    patienceForUser() {
      const { user, setting } = engine.session;
      return user.isFirst && user.isDefaultVisitor ? setting.timeout : 0;
    },
    stop,
  };
}
