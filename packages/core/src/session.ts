import { equal, type FlagSet } from '../../rules/src';
import type { Status } from './api';
import { isPromise, outsideZone, toError } from './attempt';
import { copyContext, type Attributes } from './context';
import type { Snapshot } from './snapshot';
import type { Sticky } from './sticky';

/** What reads are answered from. It trails the newest context and flags while the client is `reconciling`. */
export interface View {
  context: Attributes;
  flags?: FlagSet;
  snapshot?: Snapshot;
}

export interface SessionOptions {
  timeout: number;
  hasBackend: boolean;
  sticky: Sticky | undefined;
  /** Whether flags hold for one context only. */
  isRemote(): boolean;
  /** Receives each context once it is known. */
  onContext(context: Attributes): void;
  /** Follows every step, when the state is whole again. */
  onSettle(): void;
}

const NOBODY: Attributes = {};
export const MAX_DELAY = 2 ** 31 - 1;

/** The state machine behind `status`: it decides which flags are served for which context, and when a wait ends. */
export function createSession({ timeout, hasBackend, sticky, isRemote, onContext, onSettle }: SessionOptions) {
  const state = {
    status: 'initializing' as Status,
    error: undefined as Error | undefined,
    view: { context: NOBODY } as View,
    /** The newest context. */
    context: NOBODY,
    /** A context that has yet to resolve. */
    promised: undefined as PromiseLike<unknown> | undefined,
    /** Whether `context` is the user's: not while it is promised, nor after it has failed. */
    identified: false,
    /** The backend's newest flags, whether it has confirmed them, and its outage. */
    flags: undefined as FlagSet | undefined,
    confirmed: false,
    failure: undefined as Error | undefined,
    /** Whether the wait has ended without confirmed flags. */
    expired: false,
    started: false,
    closed: false,
    /** A status that a test keeps the client in. */
    held: undefined as Exclude<Status, 'ready'> | undefined,
    heldError: undefined as Error | undefined,
  };
  let snapshot: Snapshot | undefined;
  /** Whether the view is still the previous context's. */
  let changing = false;
  /** Whether the wait after a change of context goes on, even if a reset has dropped that view. */
  let switching = false;
  let fresh = false;
  let contextError: Error | undefined;
  let waitError: Error | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let waiters: (() => boolean)[] = [];

  const serving = () => !!(state.view.flags ?? state.view.snapshot);
  const loading = () => !state.identified || !!sticky?.loading();

  function resetWait(expired = false, reason?: string) {
    clearTimeout(timer);
    timer = undefined;
    state.expired = expired;
    waitError = reason ? new Error(reason) : undefined;
  }

  function armTimer() {
    if (fresh || state.held || state.closed || !(hasBackend || snapshot)) return;
    timer ??= outsideZone(() => setTimeout(expire, Math.min(timeout, MAX_DELAY)));
  }

  function expire() {
    const source = !state.identified ? 'context' : state.confirmed ? 'sticky bucket store' : 'backend';
    resetWait(true, `The ${source} gave no answer within ${timeout} ms.`);
    settle();
  }

  function nextView(): View {
    const { view, context, flags, held, expired } = state;
    if (held === 'initializing' || held === 'error') return { context };
    if (held === 'reconciling' && serving()) return view;
    // A new user's cached results wait for the server too: showing them first would be one flicker more.
    const awaitsServer = switching && !state.confirmed && isRemote();
    const usable = flags && state.identified && (expired || !(loading() || awaitsServer));
    if (usable || snapshot || expired) switching = false;
    else if (serving()) return view;
    changing = false;
    return { context, snapshot, flags: usable && (!snapshot || snapshot.partial) ? flags : undefined };
  }

  function nextStatus(): Status {
    if (!serving()) return state.expired ? 'error' : 'initializing';
    if (changing) return 'reconciling';
    return !state.error && (state.confirmed || snapshot) ? 'ready' : 'stale';
  }

  function settle() {
    fresh = (hasBackend ? state.confirmed : !!snapshot) && !loading();
    if (fresh) {
      resetWait();
      if (hasBackend) snapshot = undefined;
    } else if (state.closed) {
      resetWait(true, 'The client is closed.');
    } else if (!hasBackend && !snapshot) {
      resetWait(true, 'The client needs a `backend`, or a `bootstrap` for this context.');
    } else if (!state.expired && (state.started || changing)) {
      armTimer();
    }
    state.error = state.heldError ?? contextError ?? state.failure ?? waitError;
    state.view = nextView();
    state.status = state.held ?? nextStatus();
    waiters = waiters.filter((resolveIfDone) => !resolveIfDone());
    onSettle();
  }

  const waitUntil = (done: () => boolean) =>
    new Promise<Status>((resolve) => {
      const resolveIfDone = () => done() && (resolve(state.status), true);
      if (!resolveIfDone()) waiters.push(resolveIfDone);
    });

  function identify(context: Attributes) {
    state.context = context;
    state.identified = true;
    sticky?.load(state.flags, context);
    onContext(context);
  }

  function rejectContext(thrown: unknown) {
    contextError = new Error(`No usable context: ${toError(thrown).message}`, { cause: thrown });
    snapshot = undefined;
    resetWait(true);
  }

  function follow(promised: PromiseLike<unknown>) {
    const unlessReplaced =
      <T>(step: (outcome: T) => void) =>
      (outcome: T) => {
        if (state.promised !== promised) return;
        state.promised = undefined;
        step(outcome);
        settle();
      };
    function accept(context: Attributes) {
      if (state.expired && isRemote()) resetWait();
      identify(context);
    }
    state.promised = promised;
    Promise.resolve(promised).then(copyContext).then(unlessReplaced(accept), unlessReplaced(rejectContext));
  }

  /** Forgets all that belonged to the last context. */
  function leaveContext() {
    // Where nothing new is asked of a backend that is down, the status stays `error`.
    if (state.flags || isRemote() || !state.identified) resetWait();
    if (isRemote()) {
      state.flags = undefined;
      state.confirmed = false;
    }
    changing = serving();
    switching ||= changing;
    state.context = NOBODY;
    state.identified = false;
    state.promised = contextError = snapshot = undefined;
  }

  return {
    state,
    settle,
    /** Whether a read may fire exposures and write assignments. */
    isLive: () => !changing && !loading() && (state.held ?? 'stale') === 'stale',

    /** Returns whether the context differs. The caller then settles. */
    setContext(input: unknown, reset?: boolean) {
      let differs = true;
      try {
        const context = isPromise(input) ? undefined : copyContext(input);
        differs = !state.identified || !equal(context, state.context);
        if (differs) leaveContext();
        if (reset && changing) state.view = { context: NOBODY };
        if (!context) follow(input as PromiseLike<unknown>);
        else if (differs) identify(context);
      } catch (thrown) {
        leaveContext();
        rejectContext(thrown);
      }
      return differs;
    },

    /** Serves a snapshot, unless the backend's own answer is at least as new. The caller then settles. */
    bootstrap(next: Snapshot) {
      if (contextError) return;
      if (state.failure) state.confirmed = false;
      if (!hasBackend) resetWait();
      snapshot = next;
    },

    publish(flags: FlagSet, { context, cached }: { context?: Attributes; cached?: boolean } = {}) {
      if (context && context !== state.context) return;
      // Flags that come late still wait for an async sticky store.
      if (!state.flags && state.expired && state.identified && !cached) resetWait();
      state.flags = flags;
      state.confirmed = !cached;
      if (!cached) state.failure = undefined;
      sticky?.load(flags, state.context);
      settle();
    },

    fail(error: unknown, final?: boolean) {
      state.failure = toError(error);
      if (final) resetWait(true);
      settle();
    },

    hold(status?: typeof state.held, error?: Error) {
      state.held = status;
      state.heldError = error;
      settle();
    },

    setStarted(started: boolean) {
      state.started = started;
      // The wait counts from the start; without a client that runs, it goes on only for those who await it.
      if (!contextError && (started || !(waiters.length || state.expired))) resetWait();
      settle();
    },

    ready({ fresh: wantsFresh }: { fresh?: boolean } = {}) {
      if (wantsFresh || state.status === 'initializing') armTimer();
      return waitUntil(() => state.status !== 'initializing' && !(wantsFresh && timer));
    },

    /** Resolves when the newest context is served, or when nothing is under way for it. */
    reconciled: () =>
      waitUntil(
        () => !['initializing', 'reconciling'].includes(state.status) || !(timer ?? state.promised ?? state.held),
      ),
  };
}
