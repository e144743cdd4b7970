import { equal } from '../../rules/src';
import type { FlagReader, Status } from './api';
import { isSnapshot, type Snapshot } from './snapshot';

/** Options that every binding's reads and gates take. */
export interface ReadOptions {
  /** `false` keeps the first real value when the flags change. Default: `true`. */
  updateOnConfigurationChanged?: boolean;
  /** `false` keeps the first real value when the context changes. Default: `true`. */
  updateOnContextChanged?: boolean;
}

/** @internal */
export interface WatchOptions extends ReadOptions {
  /** The snapshot that the binding will `hydrate` the client with. Until then the watcher answers from it. */
  bootstrap?: Snapshot;
}

/** @internal What a gate may show in place of either branch. */
export type Waiting = 'initializing' | 'reconciling' | undefined;

/** @internal One value on screen. Creating it and `get` have no effects, so both are safe in a render. */
export interface Watcher<T> {
  /** The current value: the same object until it changes. */
  get(): T;
  /** The value for rendering on a server, and for hydrating what a server has rendered. */
  getServer(): T;
  /** Calls back when `get` has changed. Returns the undo. */
  subscribe(listener: () => void): () => void;
  /**
   * Says that this value is now in the browser's DOM, which counts as a read if it is still current. While subscribed,
   * the watcher itself reads for later results that look the same, such as the next user's.
   */
  commit(shown: T): void;
  /** While there is no value yet: a promise for when there is, or when the wait has ended. */
  pending(): Promise<unknown> | undefined;
}

/** What a watcher follows. */
interface Source<R, T> {
  /** The flag, where it is one. */
  key?: string;
  /** The same object until the result changes. */
  peek(): R;
  peekServer(snapshot: Snapshot): R;
  /** Whether a reader that ignores changes may keep this result. */
  isReal(result: R): boolean;
  isLoading(result: R): boolean;
  select(result: R, waiting: Waiting, status: Status): T;
  /** Reads with effects; `again` when the same result has been used before. */
  use(again: boolean): void;
}

/** What a server without flags renders from. */
const BLANK: Snapshot = { version: 1, status: 'initializing', flags: {} };

export function createWatcher<R extends { value?: unknown }, T>(
  client: FlagReader,
  { updateOnConfigurationChanged = true, updateOnContextChanged = true, bootstrap }: WatchOptions,
  source: Source<R, T>,
): Watcher<T> {
  const engine = client.internals();
  const { state } = engine.session;
  const { key } = source;
  let latest: R | undefined;
  let latestContext: unknown;
  let kept: R | undefined;
  let used: R | undefined;
  let waiting: Waiting;
  let value: T;
  let shown: { value: T } | undefined;
  let server: { value: T } | undefined;

  const awaitsSnapshot = () => isSnapshot(bootstrap) && !engine.offered?.has(bootstrap);
  const reuse = (next: T) => (equal(next, value) ? value : next);

  function get(): T {
    if (awaitsSnapshot()) return getServer();
    const result = source.peek();
    const { status, view } = state;
    const follows = view.context === latestContext ? updateOnConfigurationChanged : updateOnContextChanged;
    if (!kept || (result !== latest && (follows || !source.isReal(kept)))) kept = result;
    latest = result;
    latestContext = view.context;
    // A snapshot of chosen keys is `ready` while the other flags still load.
    const awaitsFlags = status === 'initializing' || (status === 'ready' && view.snapshot);
    const reconciling = status === 'reconciling' && updateOnContextChanged;
    waiting = awaitsFlags && source.isLoading(kept) ? 'initializing' : reconciling ? 'reconciling' : undefined;
    return (value = reuse(source.select(kept, waiting, status)));
  }

  function getServer(): T {
    // With no snapshot, a server had no cached flags, nor those that arrived after the page had mounted.
    const blank = engine.mountedBlank ?? (state.status === 'stale' && !engine.options.isRequest && !!globalThis.window);
    const snapshot = [bootstrap, engine.bootstrap].find(isSnapshot) ?? (blank && BLANK);
    if (!snapshot) return get();
    if (!server) {
      const result = source.peekServer(snapshot);
      const loading = snapshot.status !== 'error' && source.isLoading(result);
      server = { value: reuse(source.select(result, loading ? 'initializing' : undefined, snapshot.status)) };
      value ??= server.value;
    }
    return server.value;
  }

  /** Counts as a read only what is on screen and current, so that no exposure is false. */
  function useIfShown() {
    if (!shown || !latest || !Object.is(shown.value, value) || !equal(kept?.value, latest.value)) return;
    const again = used === latest;
    used = latest;
    source.use(again);
  }

  return {
    get,
    getServer,
    subscribe(listener) {
      let told = get();
      return engine.options.events.on('update', (changed) => {
        if (changed && key !== undefined && !changed.has(key)) return;
        if (Object.is(told, (told = get()))) return useIfShown();
        listener();
        // The value may be back to the one on screen before the binding has rendered.
        useIfShown();
      });
    },
    commit(onScreen) {
      shown = { value: onScreen };
      get();
      useIfShown();
    },
    pending() {
      const isPending = () => (get(), waiting === 'initializing');
      if (!isPending()) return undefined;
      let stop: () => void;
      return new Promise((resolve) => {
        // An override or a context can give this reader its value while the client still waits for flags.
        stop = engine.options.events.on('update', () => isPending() || resolve(undefined));
        void client.ready({ fresh: state.status === 'ready' }).then(resolve);
      }).then(() => stop());
    },
  };
}
