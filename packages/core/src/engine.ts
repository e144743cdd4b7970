import type { Evaluation, ExperimentOptions, Subject, ValueType } from '../../rules/src';
import { toError } from './attempt';
import type { Attributes } from './context';
import type { Emitter } from './emitter';
import type { Exposures } from './exposures';
import { fits, NOT_FOUND, NOT_READY, typeOf, type Feature } from './feature';
import { runHooks } from './hooks';
import type { Hook, Logger, StickyStore, TrackEvent } from './options';
import { createResults, featureFor, valueFor, type Slot } from './results';
import { createSession, type View } from './session';
import { readSnapshot, type Snapshot } from './snapshot';
import { createSticky } from './sticky';

/** What a client shares with its readers. */
export interface Shared {
  timeout: number;
  hasBackend: boolean;
  acceptsOverrides: boolean;
  hooks: readonly Hook[];
  logger: Logger;
  exposures: Exposures;
  report(problem: unknown): void;
  isRemote(): boolean;
  track(event: TrackEvent): void;
}

/** What one client or reader has of its own. */
export interface EngineOptions {
  events: Emitter;
  experiments: ExperimentOptions;
  overrides: Map<string, unknown>;
  store: StickyStore | undefined;
  onContext(context: Attributes): void;
  /** Whether this serves one request, with listeners apart from the client's. */
  isRequest?: boolean;
}

export type Engine = ReturnType<typeof createEngine>;

/** Answers reads from what the session serves, and carries out their effects. */
export function createEngine(shared: Shared, options: EngineOptions) {
  const { timeout, hasBackend, isRemote, report } = shared;
  const { events, experiments, overrides, store, onContext, isRequest } = options;
  const sticky = store && createSticky(store, touch, report);
  const session = createSession({ timeout, hasBackend, sticky, isRemote, onContext, onSettle });
  const { state } = session;
  const results = createResults(evaluate);
  /** What the app and the watchers see: the session's state as of the last announcement. */
  const seen = { context: state.context, status: state.status, error: state.error };
  let view: View = state.view;
  let subject = createSubject();
  let touched = false;
  let inHook = false;

  function createSubject(): Subject {
    return {
      context: view.context,
      experiments,
      url: () => experiments.url ?? globalThis.location?.href ?? '',
      override: (key) => overrides.get(key),
      assignments: sticky?.read,
    };
  }

  const isTyped = () => view.flags?.typed || !!view.snapshot?.typed;

  function evaluate(key: string, type: ValueType): Evaluation {
    const { flags, snapshot } = view;
    if (overrides.size && overrides.has(key)) return { value: overrides.get(key), source: 'override' };
    try {
      const found = (snapshot && readSnapshot(snapshot, key, type)) ?? flags?.evaluate(key, subject, type);
      return found ?? (flags || (snapshot && !(snapshot.partial && hasBackend)) ? NOT_FOUND : NOT_READY);
    } catch (thrown) {
      return { errorCode: 'GENERAL', errorMessage: toError(thrown).message };
    }
  }

  /** Outdates every result, after a change to overrides or assignments. */
  function touch() {
    touched = true;
    session.settle();
  }

  function onSettle() {
    const { flags, context, snapshot } = view;
    view = state.view;
    const onlyFlags = !touched && context === view.context && snapshot === view.snapshot;
    touched = false;
    let changed: ReadonlySet<string> | undefined;
    if (!onlyFlags || flags !== view.flags) {
      subject = createSubject();
      if (onlyFlags && flags && !isTyped()) changed = view.flags?.diff?.(flags);
      results.invalidate(isTyped(), changed);
    }

    const { status, error } = seen;
    seen.context = state.context;
    seen.status = state.status;
    seen.error = state.error;
    // A request's failures are the client's to log, once for all requests.
    if (state.error && !error && hasBackend && !isRequest && !state.closed && !state.held) report(state.error);
    const newError = state.error?.message !== error?.message && state.error;
    if (state.status !== status) events.emit('status', state.status);
    if (newError) events.emit('error', newError);
    events.emit('update', state.status === status ? changed : undefined);
  }

  /** Fires an outcome's exposures and stores its assignments. */
  function commit({ exposures, assignments }: Pick<Evaluation, 'exposures' | 'assignments'>) {
    const { context } = view;
    if (sticky) assignments?.forEach(sticky.write);
    exposures?.forEach(({ experiment, result }) => {
      const exposure = { experiment, result, context };
      if (shared.exposures.fire(exposure) && isRequest) events.emit('exposure', exposure);
    });
  }

  /** A read without hooks. Its answer is picked first, since an exposure's listener may change the result. */
  function use<T>(key: string, fallback: unknown, pick: (slot: Slot, fallback: unknown) => T): T {
    const slot = results.slotFor(key, fallback);
    const answer = pick(slot, fallback);
    if (slot.committed) return answer;
    const firstUse = !slot.used;
    slot.used = true;
    // After a mismatch the user sees the fallback, not the variation.
    const mismatch = slot.value === null ? slot.evaluation.errorCode === 'TYPE_MISMATCH' : !fits(slot.value, fallback);
    slot.committed = session.isLive() && !mismatch;
    if (slot.committed) commit(slot.evaluation);
    if (firstUse) events.emit('activity');
    return answer;
  }

  function useWithHooks(key: string, fallback: unknown): Feature {
    const hookContext = {
      flagKey: key,
      defaultValue: fallback ?? null,
      flagValueType: typeOf(fallback),
      context: view.context,
      logger: shared.logger,
    };
    // A hook's own reads skip the hooks, or they would never end. Those of an exposure's listener are the app's.
    const read = () => withInHook(false, () => use(key, fallback, featureFor));
    return withInHook(true, () => runHooks(shared.hooks, hookContext, read, report));
  }

  function withInHook(value: boolean, task: () => Feature) {
    inHook = value;
    const feature = task();
    inHook = !value;
    return feature;
  }

  return {
    shared,
    options,
    session,
    results,
    sticky,
    seen,
    /** The snapshots on offer so far, each with the number of context changes before its first offer. */
    offered: undefined as WeakMap<Snapshot, number> | undefined,
    contextChanges: 0,
    /** What the server rendered from: the `bootstrap` option. */
    bootstrap: undefined as Snapshot | undefined,
    /** Whether flags were unconfirmed when a binding first mounted. */
    mountedBlank: undefined as boolean | undefined,
    /** How many bindings keep the client started. */
    mounts: 0,
    /** Ends a start that came ahead of a binding's mounting. */
    handOver: undefined as (() => void) | undefined,
    subject: () => subject,
    isTyped,
    touch,
    commit,
    use,
    read: (key: string, fallback?: unknown) =>
      shared.hooks.length && !inHook ? useWithHooks(key, fallback) : use(key, fallback, featureFor),
    readValue: (key: string, fallback?: unknown) =>
      shared.hooks.length && !inHook ? useWithHooks(key, fallback).value : use(key, fallback, valueFor),
    peek: (key: string, fallback?: unknown) => featureFor(results.slotFor(key, fallback), fallback),
    keys: () => [
      ...new Set([...(view.flags?.keys() ?? []), ...Object.keys(view.snapshot?.flags ?? {}), ...overrides.keys()]),
    ],
  };
}
