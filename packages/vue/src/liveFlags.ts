import {
  equal,
  noteShown,
  pullContext,
  watchFeature,
  watchStatus,
  type AfterRender,
  type Feature,
  type FlagReader,
  type Snapshot,
  type Watcher,
  type WatchOptions,
} from 'halyard-flags';
import {
  getCurrentInstance,
  markRaw,
  onScopeDispose,
  shallowRef,
  triggerRef,
  type App,
  type EffectScope,
  type Ref,
  type SuspenseBoundary,
} from 'vue';
import { isKeptAway } from './keepAlive';

/** `$flags`: the client's reads, made reactive for templates, the Options API and Pinia's option stores. */
export type LiveFlags = Pick<FlagReader, 'isOn' | 'isOff' | 'getValue' | 'getFeature' | 'status'>;

declare module 'vue' {
  interface ComponentCustomProperties {
    /** The flags of `createFlags`. What reads one renders again when it changes. */
    $flags: LiveFlags;
  }
}

/** A Pinia plugin that gives option stores `this.$flags`: `createPinia().use(piniaFlags)`. */
export function piniaFlags({ app, store }: { app: App; store: object }): void {
  // Not enumerable, so that Pinia and its tools take it for no state.
  Object.defineProperty(store, '$flags', { get: () => app.config.globalProperties.$flags, configurable: true });
}

interface Source {
  client: FlagReader;
  bootstrap: Snapshot | undefined;
  mounted: Ref<boolean>;
  hasSnapshot(): boolean;
  afterRender: AfterRender;
}

interface Entry {
  fallback: unknown;
  watcher: Watcher<unknown>;
  /** Holds nothing. Reading it makes the caller depend on the watcher. */
  signal: Ref<undefined>;
}

/** @internal Makes `$flags`. All who read a flag in the same way share one watcher, which lasts as long as `scope`. */
export function createLiveFlags(source: Source, scope: EffectScope): LiveFlags {
  const { client, afterRender } = source;
  const entries = new Map<string, Entry[]>();
  const subscriptions: (() => void)[] = [];
  scope.run(() => onScopeDispose(() => subscriptions.forEach((unsubscribe) => unsubscribe())));

  function entryFor(name: string, fallback: unknown, create: (options: WatchOptions) => Watcher<unknown>) {
    const known = entries.get(name) ?? entries.set(name, []).get(name)!;
    const found = known.find((entry) => equal(entry.fallback, fallback));
    if (found) return found;
    const signal = shallowRef<undefined>();
    const notify = () => triggerRef(signal);
    // Where an unchanged value owes an exposure, as for the next user, only those who read it again count it.
    const entry = { fallback, signal, watcher: create({ bootstrap: source.bootstrap, afterRender: notify }) };
    if (globalThis.window && scope.active) subscriptions.push(entry.watcher.subscribe(notify));
    known.push(entry);
    return entry;
  }

  function read({ watcher, signal }: Entry) {
    if (!globalThis.window) {
      noteShown(client, watcher.effects());
      return watcher.getServer();
    }
    pullContext(client);
    void signal.value;
    const instance = getCurrentInstance();
    // A component has an element before it mounts only when it takes over a server's.
    const isHydrating = instance
      ? instance.vnode.el && !instance.isMounted
      : source.hasSnapshot() && !source.mounted.value;
    const value = isHydrating ? watcher.getServer() : watcher.get();

    function count() {
      if (isHydrating && !Object.is(value, watcher.get())) triggerRef(signal);
      else if (!instance?.isUnmounted && !isKeptAway(instance)) watcher.commit(value);
    }
    // A hook cannot be added during a render, so this joins those that a pending `<Suspense>` holds back.
    const { suspense } = (instance ?? {}) as { suspense?: SuspenseBoundary | null };
    if (suspense?.pendingBranch) suspense.effects.push(count);
    else afterRender(count);
    return value;
  }

  const reader = (kind: string, select: (feature: Feature) => unknown) => (key: string, fallback?: unknown) =>
    read(entryFor(`${kind} ${key}`, fallback, (options) => watchFeature(client, key, fallback, options, select)));
  const isOn = reader('isOn', (feature) => feature.on);

  return markRaw({
    isOn,
    isOff: (key: string) => !isOn(key),
    getValue: reader('value', (feature) => feature.value),
    getFeature: reader('feature', (feature) => feature),
    get status() {
      return read(entryFor('status', undefined, (options) => watchStatus(client, options)));
    },
  }) as LiveFlags;
}
