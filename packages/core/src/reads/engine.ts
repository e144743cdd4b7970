import type { Evaluation, ExperimentOptions, Subject, ValueType } from '../../../rules/src';
import type { FlagReader } from '../contract/api';
import type { Attributes, Connection } from '../contract/backend';
import type { TrackEvent } from '../contract/events';
import type { Hook, Logger } from '../contract/hooks';
import type { RequestOptions } from '../contract/request';
import type { Shown, Snapshot } from '../contract/snapshot';
import type { Status } from '../contract/status';
import type { StickyStore } from '../contract/stores';
import type { Destination } from '../effects/carryOut';
import type { Exposures } from '../effects/exposures';
import { emptyOutbox } from '../effects/outbox';
import { assignmentsFor, createSticky, nextEdition, prefetch, type Sticky, type StickyMemory } from '../effects/sticky';
import { change, createSession, type Session, type Setting } from '../state/session';
import { readSnapshot } from '../state/snapshot';
import type { View } from '../state/status';
import type { User } from '../state/user';
import { attempt, toError } from '../support/attempt';
import { emit, emitUpdate, type Changed, type Emitter } from '../support/emitter';
import { NOT_FOUND, NOT_READY } from './feature';
import { createResults, outdate, type Results } from './results';

/** What a client shares with its readers. */
export interface Shared extends Setting {
  readonly acceptsOverrides: boolean;
  readonly hooks: readonly Hook[];
  readonly logger: Logger;
  readonly exposures: Exposures;
  readonly stickyMemory: StickyMemory;
  /** Whether the sticky store is one that visitors can edit, such as their cookies. */
  readonly assignmentsAreEditable: boolean;
  /** What backends have given to `host.onUserChange`. */
  readonly userChangeListeners: (() => boolean | void)[];
  /** Whether one of them may say that the rules do not hold for the next user. */
  mayDropRules?: boolean;
  connection: Connection;
  onTrack(event: TrackEvent): void;
}

/** What one client or reader is given. */
export interface EngineOptions {
  readonly shared: Shared;
  readonly events: Emitter;
  readonly experiments: ExperimentOptions;
  readonly overrides: Map<string, unknown>;
  readonly store: StickyStore | undefined;
  readonly request?: RequestOptions;
  /** The address that rules see. */
  readonly url: () => string;
  /** Receives each context once it is known. */
  readonly onContext: (user: User) => void;
  /** Tells the backend that a different person has come, and returns whether the rules were the last one's alone. */
  readonly onUserChange?: () => boolean;
}

/** One client's or reader's parts: the session says what is served, and the table remembers what that gives. */
export interface Engine extends Destination, Pick<EngineOptions, 'shared' | 'experiments' | 'overrides' | 'url'> {
  readonly request: RequestOptions | undefined;
  readonly session: Session;
  readonly results: Results;
  /** The session's state as it was last announced. The reader's members are added to this very object. */
  readonly face: { context: Attributes; status: Status; error: Error | undefined };
  view: View;
  /** Made when a result needs it, and anew after each change. */
  subject: Subject | undefined;
  /** Whether results depend on the read's type. */
  isTyped: boolean;
  /** Whether evaluating again costs less than remembering: so for one request, on our own compiled rules. */
  isCheap: boolean;
  /** Whether something besides the view has outdated the results. */
  touched: boolean;
  /** Whether a hook is running, whose own reads skip the hooks. */
  inHook: boolean;
  /** Set by a binding whose framework tells of a new user only later. It hands the app's current one over now. */
  pullContext?: () => void;
  /** What a binding has rendered from a request's reader, by its JSON. */
  shown?: Map<string, Shown>;
  /** For a prefetch: each brings one snapshot's list of those up to date. */
  shownLists?: (() => void)[];
  /** Once a server's page has held chosen flags only: those, and the others whose absence has been logged. */
  listedKeys?: Set<string>;
}

export const engineOf = (reader: unknown) => (reader as FlagReader).internals() as Engine;

/** The engine, once it has the user that the app's state names at this moment. */
export function upToDate(engine: Engine) {
  engine.pullContext?.();
  return engine;
}

export function createEngine({
  shared,
  events,
  experiments,
  overrides,
  store,
  request,
  url,
  onContext,
  onUserChange = () => false,
}: EngineOptions) {
  const sendWaiting = (user: User) => session.closed || emptyOutbox(user, events.report);

  function onLoad(user: User) {
    touch(engine);
    // An earlier user's effects may have waited for this too.
    sendWaiting(user);
  }

  const onNeeds = (user: User) => sticky && prefetch(sticky, user);
  const session = createSession(shared, {
    onContext,
    onLateContext: sendWaiting,
    onUserChange,
    onNeeds,
    onSettled: () => announce(engine),
    report: events.report,
  });
  const { timeout, stickyMemory: memory, assignmentsAreEditable } = shared;
  const sticky: Sticky | undefined =
    store && createSticky(store, { session, timeout, memory, assignmentsAreEditable, onLoad, report: events.report });
  const engine: Engine = {
    shared,
    events,
    experiments,
    overrides,
    request,
    url,
    sticky,
    session,
    exposures: shared.exposures,
    results: createResults((key, type) => evaluate(engine, key, type)),
    face: { context: session.user.context, status: 'initializing', error: undefined },
    view: session.view,
    subject: undefined,
    isTyped: false,
    isCheap: false,
    touched: false,
    inHook: false,
    isUnseen: !!request?.purpose,
  };
  return engine;
}

export function subjectOf(engine: Engine): Subject {
  const { view, sticky, overrides } = engine;
  return (engine.subject ??= {
    context: view.attributes,
    experiments: engine.experiments,
    url: engine.url,
    override: (key) => overrides.get(key),
    assignments: sticky && ((name, value) => assignmentsFor(sticky, view.user, name, value)),
    assignmentsAreEditable: engine.shared.assignmentsAreEditable,
  });
}

/** Whether a flag that the snapshot lacks is unknown, and not still on its way. */
export const isComplete = (engine: Engine, snapshot: Snapshot) => !(snapshot.partial && engine.shared.hasBackend);

export function evaluate(
  engine: Engine,
  key: string,
  type: ValueType,
  subject = engine.subject ?? subjectOf(engine),
): Evaluation {
  const { overrides } = engine;
  const { flags, snapshot } = engine.view;
  if (overrides.size && overrides.has(key)) return { value: overrides.get(key), source: 'override' };
  try {
    const standsIn = snapshot && !flags?.isConfirmed?.(key, subject, type);
    const found = (standsIn ? readSnapshot(snapshot, key, type) : undefined) ?? flags?.evaluate(key, subject, type);
    return found ?? (flags || (snapshot && isComplete(engine, snapshot)) ? NOT_FOUND : NOT_READY);
  } catch (thrown) {
    return { errorCode: 'GENERAL', errorMessage: toError(thrown).message };
  }
}

/** Makes these results, or all, be evaluated again when they are next asked for. It tells nobody. */
export function forget(engine: Engine, keys?: Changed) {
  engine.subject = undefined;
  if (engine.sticky) nextEdition(engine.sticky);
  outdate(engine.results, keys);
}

/** Outdates every result, after a change to overrides, assignments or the address, and announces that. */
export const touch = (engine: Engine) => change(engine.session, () => (engine.touched = true));

/** Goes over to the session's view, and gives the keys whose results may differ there. */
function takeView(engine: Engine): Changed {
  const { view: last, touched, isTyped: wasTyped } = engine;
  const view = (engine.view = engine.session.outcome.view);
  engine.touched = false;
  engine.isTyped = !!(view.flags?.typed || view.snapshot?.typed);
  engine.isCheap = !!engine.request && view.flags?.rules === view.flags;
  const onlyFlags =
    !touched && last.attributes === view.attributes && last.user === view.user && last.snapshot === view.snapshot;
  if (onlyFlags && last.flags === view.flags) return new Set();
  const canCompare = onlyFlags && last.flags && !wasTyped && !engine.isTyped;
  const changed = canCompare ? attempt(() => view.flags?.diff?.(last.flags!)) : undefined;
  forget(engine, changed);
  return changed;
}

function announce(engine: Engine) {
  const { session, face, events } = engine;
  const { user, outcome, closed } = session;
  if (session.isFinal) return emptyOutbox(user, events.report);
  const { status, error } = outcome;
  const { status: lastStatus, error: lastError } = face;
  const changed = takeView(engine);
  face.context = user.context;
  face.status = status;
  face.error = error;
  if (status !== lastStatus) emit(events, 'status', status);
  if (error && error.message !== lastError?.message) emit(events, 'error', error);
  // A request's failures are the client's to log, once for all requests.
  if (error && !lastError && engine.shared.hasBackend && !engine.request && !closed && !session.held)
    events.report(error);
  if (!closed) emptyOutbox(user, events.report);
  emitUpdate(events, status === lastStatus ? changed : undefined);
}
