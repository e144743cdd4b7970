import {
  asClient,
  captureFrom,
  createAdopter,
  createRenderQueue,
  exposeShown,
  isBootstrapped,
  mount,
  onContextPull,
  readerForRequest,
  revalidate,
  type ContextInput,
  type FlagClient,
  type FlagReader,
  type Snapshot,
} from 'halyard-flags';
import {
  computed,
  effectScope,
  getCurrentInstance,
  hasInjectionContext,
  inject,
  onMounted,
  onScopeDispose,
  provide,
  queuePostFlushCb,
  shallowRef,
  toRaw,
  toValue,
  watch,
  type App,
  type InjectionKey,
  type MaybeRefOrGetter,
} from 'vue';
import { appsByClient } from './apps';
import { createLiveFlags } from './liveFlags';

/** Options of `createFlags` and `provideFlags`. */
export interface FlagProviderOptions {
  /**
   * The user, as a value, a ref or a getter: their attributes, `'pending'` or a promise while they are not known, and
   * `null` or `undefined` for an anonymous visitor, which after a user is a logout. On a server, its first value holds
   * for this request alone. Default: the client's own context.
   */
  context?: MaybeRefOrGetter<ContextInput>;
  /** The snapshot that the server rendered from. A ref or getter applies each new one. Default: none. */
  bootstrap?: MaybeRefOrGetter<Snapshot | null | undefined>;
}

/** @internal What a provider gives to the composables below it. */
export type Provider = ReturnType<typeof createProvider>;

// A registered symbol, so that the ES module and the CommonJS build find each other's providers.
const KEY: InjectionKey<Provider> = Symbol.for('halyard-flags/vue');
// A component cannot inject what it provides itself, so its own provider is also kept on its instance.
const own = () => getCurrentInstance() as { [KEY: symbol]: Provider | undefined } | null;

/** @internal Keeps a client's user in step with a ref or getter, for as long as the current effect scope lasts. */
export function followContext(client: FlagReader, context: MaybeRefOrGetter<ContextInput>, app?: App) {
  const adopt = createAdopter(client);
  // Copying the attributes makes Vue follow a change in place too.
  const capture = () => ({ context: captureFrom(() => toValue(context)) });
  // The getter may use a store.
  const offer = computed(app ? () => app.runWithContext(capture) : capture);
  let adopted: unknown;
  const pull = () => void (adopted !== (adopted = offer.value) && adopt(offer.value));
  // Each read pulls too, so none is behind the user. A `sync` watcher would see a user who is only half changed.
  onScopeDispose(onContextPull(client, pull));
  watch(offer, pull, { immediate: true });
}

function createProvider(app: App, given: FlagReader, { bootstrap, context }: FlagProviderOptions = {}) {
  if (!given?.internals) throw new TypeError('`client` must come from `createClient()` or `forContext()`.');
  const isForRequest = !globalThis.window && context !== undefined;
  const client = isForRequest
    ? readerForRequest(
        toRaw(given),
        app.runWithContext(() => toValue(context)),
      )
    : toRaw(given);
  const current = () => toRaw(toValue(bootstrap)) ?? undefined;
  const firstSnapshot = current();
  const adopt = createAdopter(client);
  // Vue ignores a callback that is queued while it runs, so each round has its own.
  const queue = createRenderQueue((isFirst) => isFirst && queuePostFlushCb(() => queue.flush()));
  const provider = {
    client,
    /** Not reactive: readers that exist hear of a new snapshot through the client. */
    bootstrap: firstSnapshot,
    mounted: shallowRef(false),
    afterRender: queue.afterRender,
    hasSnapshot: (): boolean => !!provider.bootstrap || isBootstrapped(client),

    /** Follows the user, and lets guards find the app, for as long as the current effect scope lasts. */
    connect() {
      if (context !== undefined) followContext(client, context, app);
      appsByClient.set(client, app);
      revalidate(client);
    },

    /** Hands each snapshot to the client, for as long as the current effect scope lasts. */
    followSnapshots() {
      const apply = (snapshot: Snapshot | undefined) => {
        provider.bootstrap = snapshot;
        adopt({ snapshot });
      };
      watch(current, apply, { immediate: true, flush: 'sync' });
    },

    /** Keeps the client running, for as long as the current effect scope lasts. */
    mount() {
      onScopeDispose(mount(provider.client));
      onScopeDispose(exposeShown(provider.client, firstSnapshot, queue.afterRender));
      provider.mounted.value = true;
      queue.flush();
    },
  };
  return provider;
}

/** The plugin that gives a client to a whole app: `app.use(createFlags(client))`. */
export function createFlags(client: FlagReader, options?: FlagProviderOptions): { install(app: App): void } {
  return {
    install(app) {
      const provider = createProvider(app, client, options);
      const scope = effectScope(true);
      // Nuxt on a server installs this again once it knows the user, and Vue warns of a key that is provided twice.
      const earlier = !globalThis.window && app.runWithContext(() => inject(KEY, null));
      if (earlier) Object.assign(earlier, provider);
      else app.provide(KEY, provider);
      app.config.globalProperties.$flags = createLiveFlags(provider, scope);
      // Route guards run before the app mounts, and need the user and the snapshot too.
      if (globalThis.window) scope.run(() => [provider.connect(), provider.followSnapshots()]);

      // Vue has no hook for an app's mounting, nor before 3.5 for its unmounting. A server calls neither.
      const { mount: mountApp, unmount: unmountApp } = app;
      app.mount = (...parameters) => {
        const root = mountApp(...parameters);
        scope.run(provider.mount);
        return root;
      };
      app.unmount = () => {
        unmountApp();
        scope.stop();
      };
    },
  };
}

/** Gives a client to the calling component and all below it, in place of the app's. Call it in `setup`. */
export function provideFlags(client: FlagReader, options?: FlagProviderOptions): void {
  const instance = own();
  if (!instance) throw new Error("Call `provideFlags` in a component's `setup`, or `app.use(createFlags(client))`.");
  const provider = createProvider(getCurrentInstance()!.appContext.app, client, options);
  if (globalThis.window) provider.connect();
  provide(KEY, provider);
  instance[KEY as symbol] = provider;
  onMounted(provider.followSnapshots);
  onMounted(provider.mount);
}

/** @internal The nearest provider. */
export function useProvider(): Provider {
  if (!hasInjectionContext()) {
    throw new Error('Read flags in `setup`, or in `app.runWithContext()` after `app.use(createFlags(client))`.');
  }
  const provider = own()?.[KEY as symbol] ?? inject(KEY, null);
  if (provider) return provider;
  throw new Error('No flag client: call `app.use(createFlags(client))`, or `provideFlags(client)` in a parent.');
}

/** The nearest provider's client. On a server it is the request's reader, whose user cannot be changed. */
export const useFlagClient = (): FlagClient => asClient(useProvider().client);
