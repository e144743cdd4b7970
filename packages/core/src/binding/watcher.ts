import { equal, type Subject } from '../../../rules/src';
import type { FlagReader } from '../contract/api';
import type { ReadOptions } from '../contract/readOptions';
import type { Shown, Snapshot } from '../contract/snapshot';
import type { Status } from '../contract/status';
import type { Effects } from '../effects/assignments';
import { subjectOf, type Engine } from '../reads/engine';
import { isCountable } from '../reads/forBrowser';
import { isSnapshot } from '../state/snapshot';
import { serves } from '../state/status';
import { follow } from '../support/emitter';
import { isPrerendering, whenOpened } from '../support/prerendering';
import { bootstrapOf, isAdopted } from './adopt';
import type { AfterRender } from './afterRender';
import { freezing } from './freeze';
import { serverHadNoFlags } from './mount';
import type { Preview } from './preview';

/** @internal */
export interface WatchOptions extends ReadOptions {
  /** The snapshot that the binding is about to adopt. Until then the watcher answers from it. */
  bootstrap?: Snapshot | null;
  afterRender: AfterRender;
  /** For a gate or a suspending read: if it mounts while the client is `reconciling`, it takes no previous value. */
  canWait?: boolean;
}

/**
 * @internal Why a gate may show neither branch: it has no value yet (`initializing`), it has the previous context's
 * (`reconciling`), or it has none while the client is reconciling (`switching`).
 */
export type Waiting = 'initializing' | 'reconciling' | 'switching' | undefined;

/** @internal One value on screen. Creating it and `get` have no effects, so both are safe in a render. */
export interface Watcher<T> {
  /** The current value: the same object until it changes. */
  get(preview?: Preview): T;
  /** The value for rendering on a server, and for hydrating what a server has rendered. */
  getServer(preview?: Preview): T;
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
  pending(preview?: Preview): Promise<unknown> | undefined;
}

/** What a watcher follows. */
export interface Source<R, T> {
  /** The flag, where it is one. */
  key?: string;
  /** The result in the watcher's engine, which is the same object until it changes, or in a preview of that. */
  peek(from: Engine): R;
  /** What a server had: the snapshot, or without one the same flags, and of the browser only what `subject` has. */
  peekServer(from: Engine, snapshot: Snapshot | undefined, subject: Subject): R;
  /** Whether a reader that ignores changes may keep this result. */
  isReal(result: R): boolean;
  isLoading(result: R, from: Engine): boolean;
  select(result: R, waiting: Waiting, status: Status, isPreview?: boolean): T;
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
  // Server and browser would each make an id of their own for the default visitor.
  const context = engine.view.user.isDefaultVisitor ? {} : subject.context;
  return { ...subject, context, experiments, assignments, url: () => experiments.url ?? '' };
}

export function createWatcher<R extends { value?: unknown }, T>(
  engine: Engine,
  options: WatchOptions,
  source: Source<R, T>,
): Watcher<T> {
  const { bootstrap, updateOnContextChanged = true, updateOnConfigurationChanged = true, canWait } = options;
  const offered = isSnapshot(bootstrap) ? bootstrap : undefined;
  const keep =
    updateOnContextChanged && updateOnConfigurationChanged ? undefined : freezing(engine, options, source.isReal);
  let value: T;
  let shown: { value: T } | null | undefined;
  let server: { value: T } | undefined;
  let subscribed = false;
  /** Whether it has given a value that it can go on showing while the client is `reconciling`. */
  let hasValue = false;

  const awaitsSnapshot = () => offered && !isAdopted(engine, offered);
  const result = () => keep?.(source.peek(engine)) ?? source.peek(engine);
  const reuse = (next: T) => (equal(next, value) ? value : next);

  const isLate = ({ face, overrides }: Engine) =>
    canWait && !hasValue && face.status === 'reconciling' && !overrides.has(source.key!);

  function resultIn(from: Engine): R {
    if (isLate(from)) return source.peekServer(from, BLANK, subjectOf(from));
    const staysFrozen = !updateOnContextChanged && shown && from.session.resets === engine.session.resets;
    return from.view === engine.view || staysFrozen ? result() : source.peek(from);
  }

  function waitingFor(current: R, from: Engine): Waiting {
    const { status } = from.face;
    if (status === 'reconciling') {
      if (isLate(from) || (!source.isReal(current) && source.isLoading(current, from))) return 'switching';
      return updateOnContextChanged ? status : undefined;
    }
    // A snapshot of chosen keys is `ready` while the other flags still load.
    const awaitsFlags = status === 'initializing' || (status === 'ready' && from.view.snapshot);
    return awaitsFlags && source.isLoading(current, from) ? 'initializing' : undefined;
  }

  function get(preview?: Preview): T {
    if (awaitsSnapshot()) return getServer(preview);
    const from = (preview as Engine | undefined) ?? engine;
    const { status } = from.face;
    const current = resultIn(from);
    hasValue ||= status !== 'reconciling' && serves(from.view);
    return (value = reuse(
      source.select(current, waitingFor(current, from), status, !!preview && !shown && !!globalThis.window),
    ));
  }

  function getServer(preview?: Preview): T {
    const from = (preview as Engine | undefined) ?? engine;
    const snapshot = offered ?? bootstrapOf(engine) ?? (serverHadNoFlags(engine) ? BLANK : undefined);
    if (!snapshot && (engine.request || !(globalThis.window || from.view.user.isDefaultVisitor))) return get(preview);
    if (!server) {
      const current = source.peekServer(from, snapshot, serverSubject(from, snapshot));
      const { status } = snapshot ?? from.face;
      const waiting = status !== 'error' && source.isLoading(current, from) ? 'initializing' : undefined;
      server = { value: reuse(source.select(current, waiting, status)) };
      value ??= server.value;
      hasValue ||= !waiting;
    }
    return server.value;
  }

  /** Only what is on screen and current counts as a read, so that no exposure is false. */
  const isOnScreen = () =>
    shown &&
    !awaitsSnapshot() &&
    Object.is(shown.value, get()) &&
    (!keep || equal(result().value, source.peek(engine).value));

  function commit() {
    // In a prerendered page, what counts is what is on screen when it is opened.
    if (isPrerendering()) whenOpened(commit);
    else if (isOnScreen()) source.use(value);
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
    effects() {
      const effects = source.effects?.();
      return { ...(effects && isCountable(engine, effects) && effects), key: source.key };
    },
    pending(preview) {
      function isPending(from = engine) {
        const waiting = !awaitsSnapshot() && waitingFor(resultIn(from), from);
        return waiting === 'initializing' || waiting === 'switching';
      }
      if (!isPending(preview as Engine | undefined)) return undefined;
      let stop: () => void;
      return new Promise((resolve) => {
        // An override or a context can give this reader its value while the client still waits for flags.
        stop = follow(engine.events, source.key, () => (!preview && isPending()) || resolve(undefined));
        // The caller is about to hand the previewed context over, and then asks again.
        if (preview) return;
        const { ready, status } = engine.face as FlagReader;
        // A status that a test holds outlasts the client's own wait.
        void ready({ fresh: status !== 'initializing' }).then(() => engine.session.held ?? resolve(undefined));
      }).then(() => stop());
    },
  };
}
