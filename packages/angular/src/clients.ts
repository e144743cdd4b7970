import { isPlatformServer, PlatformLocation } from '@angular/common';
import {
  DestroyRef,
  ErrorHandler,
  inject,
  InjectionToken,
  Injector,
  PLATFORM_ID,
  runInInjectionContext,
  untracked,
} from '@angular/core';
import {
  asClient,
  createAdopter,
  createStandIn,
  isPromise,
  mount,
  onContextPull,
  readerForRequest,
  type FlagReader,
} from 'halyard-flags';
import type { ClientSource, FlagsConfig } from './config';
import { holdPage } from './holdPage';
import { createScheduler } from './scheduler';
import { SCOPE } from './scope';
import { createTransfer } from './transfer';
import { unwrap } from './unwrap';
import { followUser, isFactory, type User } from './user';

export type Clients = ReturnType<typeof createClients>;

export const CLIENTS = /* @__PURE__ */ new InjectionToken<Clients>('halyard-flags');

/** The code of Angular's error NG0200. */
const CIRCULAR_DEPENDENCY = -200;

/** The main client, or that of a domain. */
interface Slot {
  readonly domain: string | undefined;
  readonly source: ClientSource;
  client?: FlagReader;
  /** Made only if somebody asks before there is a client. */
  standIn?: ReturnType<typeof createStandIn>;
}

/**
 * Sets up the clients of one `provideFlags`, in its injection context. No code of the app runs here, so that the
 * factories may use whatever reads flags, such as an interceptor.
 */
export function createClients(config: FlagsConfig) {
  const injector = inject(Injector);
  const destroyRef = inject(DestroyRef);
  const onServer = isPlatformServer(inject(PLATFORM_ID));
  const isOfRoute = !!inject(SCOPE);
  const scheduler = createScheduler();
  const transfer = createTransfer(scheduler);
  const main: Slot = { domain: undefined, source: config.client };
  const slots = [main, ...Object.entries(config.domains ?? {}).map(([domain, source]): Slot => ({ domain, source }))];
  const hasFactory = [config.context, ...slots.map(({ source }) => source)].some(isFactory);
  const attachListeners = new Set<() => void>();
  let isInitialized = () => isOfRoute || !hasFactory;
  let user: User | undefined;
  let isOpen = false;
  let isDestroyed = false;
  destroyRef.onDestroy(() => (isDestroyed = true));

  const inContext = (task: () => void) => isDestroyed || untracked(() => runInInjectionContext(injector, task));
  const slotOf = (domain: string | undefined) => slots.find((slot) => slot.domain === domain) ?? main;
  const standInOf = (slot: Slot) => (slot.standIn ??= createStandIn(open));

  function serve(given: FlagReader, { domain }: Slot) {
    const client = readerForRequest(given, user && (user.first() || {}), inject(PlatformLocation).href);
    transfer.send(client, domain);
    return client;
  }

  function follow(client: FlagReader, { domain }: Slot) {
    const adopt = createAdopter(client);
    const context = user?.subscribe((next) => adopt({ context: next }));
    transfer.receive(client, domain, (snapshot) => adopt({ context, snapshot }));
    if (user) destroyRef.onDestroy(onContextPull(client, user.pull));
    destroyRef.onDestroy(mount(client));
    return client;
  }

  function attach(slot: Slot, given: FlagReader) {
    if (!given?.internals) {
      const name = slot.domain === undefined ? '`client`' : `The domain "${slot.domain}"`;
      throw new TypeError(`${name} of provideFlags must be a client from createClient(), or a factory of one.`);
    }
    slot.client = (onServer ? serve : follow)(given, slot);
    slot.standIn?.resolve(asClient(slot.client));
    for (const listener of attachListeners) listener();
  }

  function attachLater(slot: Slot, promised: PromiseLike<FlagReader>) {
    const standIn = standInOf(slot);
    standIn.expect();
    Promise.resolve(promised)
      .then((given) => inContext(() => attach(slot, given)))
      .catch((thrown: unknown) => {
        standIn.reject(thrown);
        inContext(() => inject(ErrorHandler).handleError(thrown));
      });
  }

  /** Runs the factories, once. */
  function open() {
    if (isOpen) return;
    isOpen = true;
    inContext(() => {
      if (config.context !== undefined) user ??= followUser(config.context);
      for (const slot of slots.filter(({ client }) => !client)) {
        const given = unwrap(slot.source);
        if (isPromise(given)) attachLater(slot, given);
        else attach(slot, given);
      }
      // The app's own clients are awaited as it starts. A route's come too late for that.
      if (onServer && isOfRoute) holdPage(ready());
    });
  }

  /** In a route or a test, the first to ask may be the constructor of a service that a factory injects. */
  function openOnDemand() {
    try {
      open();
    } catch (thrown) {
      if ((thrown as { code?: unknown } | undefined)?.code !== CIRCULAR_DEPENDENCY) throw thrown;
      queueMicrotask(() => {
        isOpen = false;
        open();
      });
    }
  }

  /** The client, or a stand-in while the app's initializers or an async factory are at work. */
  function get(domain: string | undefined): FlagReader {
    if (!isOpen && isInitialized()) openOnDemand();
    const slot = slotOf(domain);
    return slot.client ?? standInOf(slot).client;
  }

  const ready = (): Promise<unknown> => Promise.all(slots.map(({ domain }) => get(domain).ready()));

  return {
    onServer,
    transfer,
    scheduler,
    get,
    open,
    ready,

    /** Called as the app's initializers start, with a test of whether they have ended. */
    onInitializing(isDone: () => boolean) {
      if (hasFactory) isInitialized = isDone;
      else open();
    },

    /** The client for code that waits for flags. That may be an initializer, so the factories run now. */
    async whenAttached(domain: string | undefined) {
      open();
      const slot = slotOf(domain);
      if (!slot.client) await standInOf(slot).whenResolved();
      return get(domain);
    },

    /** While a domain has only a stand-in: calls back when a client has come. Returns a function that unsubscribes. */
    onAttach(domain: string | undefined, listener: () => void) {
      if (slotOf(domain).client) return undefined;
      attachListeners.add(listener);
      return () => void attachListeners.delete(listener);
    },

    /** Makes the calling `computed` depend on the user's signal, so that it is never behind it. */
    trackUser() {
      user?.current();
      user?.pull();
    },
  };
}

/** @internal */
export function injectClients(): Clients {
  const clients = inject(CLIENTS, { optional: true });
  if (clients) return clients;
  throw new Error(
    "No flag client: add provideFlags({ client }) to the app's providers, or import FlagsModule.forRoot({ client }).",
  );
}
