import { equal, type Subject } from '../../../rules/src';
import type { FlagReader } from '../contract/api';
import type { ReadOptions } from '../contract/readOptions';
import type { Shown, Snapshot } from '../contract/snapshot';
import type { Status } from '../contract/status';
import type { Effects } from '../effects/carryOut';
import { subjectOf, type Engine } from '../reads/engine';
import { isSnapshot } from '../state/snapshot';
import { follow } from '../support/emitter';
import { bootstrapOf, isAdopted } from './adopt';
import type { AfterRender } from './afterRender';
import { freezing } from './freeze';
import { serverHadNoFlags } from './mount';

/** @internal */
export interface WatchOptions extends ReadOptions {
  /** The snapshot that the binding is about to adopt. Until then the watcher answers from it. */
  bootstrap?: Snapshot | null;
  afterRender: AfterRender;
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
   * Says which value is now in the browser's DOM, or that none is. If it is still there and current after the render,
   * it counts as a read. So do later results that look the same, such as the next user's.
   */
  show(shown: { value: T } | null): void;
  /** `show`, for a caller that knows the render to be over. */
  commit(shown: T): void;
  /** What counting the current value would bring about. */
  effects(): Shown;
  /** While there is no value yet: a promise for when there is, or when the wait has ended. */
  pending(): Promise<unknown> | undefined;
}

/** What a watcher follows. */
export interface Source<R, T> {
  /** The flag, where it is one. */
  key?: string;
  /** The same object until the result changes. */
  peek(): R;
  /** What a server had: the snapshot, or without one the same flags, and of the browser only what `subject` has. */
  peekServer(snapshot: Snapshot | undefined, subject: Subject): R;
  /** Whether a reader that ignores changes may keep this result. */
  isReal(result: R): boolean;
  isLoading(result: R): boolean;
  select(result: R, waiting: Waiting, status: Status): T;
  /** Whether `use` would do something that the app or its analytics could notice. */
  isOwed(): boolean;
  effects?(): Effects | undefined;
  /** Reads with effects. */
  use(shown: T): void;
}

/** What a server without flags renders from. */
const BLANK: Snapshot = { version: 1, status: 'initializing', flags: {} };

/** The user as a server saw them: with cookies and the app's own store, but not localStorage or the address bar. */
function serverSubject(engine: Engine, snapshot: Snapshot | undefined): Subject {
  const subject = subjectOf(engine);
  if (engine.request) return subject;
  const experiments = { ...engine.experiments, ...snapshot?.address };
  const assignments = engine.sticky?.store.keptIn === 'storage' ? () => undefined : subject.assignments;
  return { ...subject, experiments, assignments, url: () => experiments.url ?? '' };
}

export function createWatcher<R extends { value?: unknown }, T>(
  engine: Engine,
  options: WatchOptions,
  source: Source<R, T>,
): Watcher<T> {
  const { bootstrap, updateOnContextChanged = true, updateOnConfigurationChanged = true } = options;
  const offered = isSnapshot(bootstrap) ? bootstrap : undefined;
  const keep =
    updateOnContextChanged && updateOnConfigurationChanged ? undefined : freezing(engine, options, source.isReal);
  let value: T;
  let shown: { value: T } | null | undefined;
  let server: { value: T } | undefined;
  let subscribed = false;

  const awaitsSnapshot = () => offered && !isAdopted(engine, offered);
  const result = () => keep?.(source.peek()) ?? source.peek();
  const reuse = (next: T) => (equal(next, value) ? value : next);

  function waitingFor(current: R): Waiting {
    const { status } = engine.face;
    if (status === 'reconciling') return updateOnContextChanged ? status : undefined;
    // A snapshot of chosen keys is `ready` while the other flags still load.
    const awaitsFlags = status === 'initializing' || (status === 'ready' && engine.view.snapshot);
    return awaitsFlags && source.isLoading(current) ? 'initializing' : undefined;
  }

  function get(): T {
    if (awaitsSnapshot()) return getServer();
    const current = result();
    return (value = reuse(source.select(current, waitingFor(current), engine.face.status)));
  }

  function getServer(): T {
    const snapshot = offered ?? bootstrapOf(engine) ?? (serverHadNoFlags(engine) ? BLANK : undefined);
    if (!snapshot && (engine.request || !globalThis.window)) return get();
    if (!server) {
      const current = source.peekServer(snapshot, serverSubject(engine, snapshot));
      const { status } = snapshot ?? engine.face;
      const waiting = status !== 'error' && source.isLoading(current) ? 'initializing' : undefined;
      server = { value: reuse(source.select(current, waiting, status)) };
      value ??= server.value;
    }
    return server.value;
  }

  /** Only what is on screen and current counts as a read, so that no exposure is false. */
  const isOnScreen = () =>
    shown &&
    !awaitsSnapshot() &&
    Object.is(shown.value, get()) &&
    (!keep || equal(result().value, source.peek().value));

  function commit() {
    if (isOnScreen()) source.use(value);
  }

  /** A read that nobody could notice need not wait for a render. */
  function request() {
    if (!subscribed || !isOnScreen()) return;
    if (source.isOwed()) options.afterRender(commit);
    else source.use(value);
  }

  return {
    get,
    getServer,
    subscribe(listener) {
      let told = get();
      const undo = follow(engine.events, source.key, () => {
        if (!Object.is(told, (told = get()))) listener();
        request();
      });
      subscribed = true;
      request();
      return () => {
        subscribed = false;
        shown = null;
        undo();
      };
    },
    show(onScreen) {
      shown = onScreen;
      request();
    },
    commit(onScreen) {
      shown = { value: onScreen };
      commit();
    },
    effects: () => ({ ...source.effects?.(), key: source.key }),
    pending() {
      const isPending = () => !awaitsSnapshot() && waitingFor(result()) === 'initializing';
      if (!isPending()) return undefined;
      let stop: () => void;
      return new Promise((resolve) => {
        // An override or a context can give this reader its value while the client still waits for flags.
        stop = follow(engine.events, source.key, () => isPending() || resolve(undefined));
        void (engine.face as FlagReader).ready({ fresh: engine.face.status === 'ready' }).then(resolve);
      }).then(() => stop());
    },
  };
}
