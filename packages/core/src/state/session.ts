import type { FlagSet } from '../../../rules/src';
import type { Attributes } from '../contract/backend';
import type { Visitor } from '../storage/visitor';
import { attempt, toError, type Report } from '../support/attempt';
import { endWait, keepWaiting, renewWait } from './deadline';
import { decide, emptyView, isTakingOver, serves, underHold, type Held, type Outcome, type View } from './status';
import { createUser, isLive, isLiveInline, type User } from './user';

/** What a session needs to know of its client. */
export interface Setting {
  readonly timeout: number;
  readonly hasBackend: boolean;
  /** Whether flags hold for one context only. */
  isRemote(): boolean;
  readonly visitor: Visitor;
}

/** What a session tells those above it. */
export interface Observer {
  /** The user's context has become known. */
  onContext(user: User): void;
  /** The promised context of a user who has been replaced has come. */
  onLateContext(user: User): void;
  /** A different person has come. Returns whether the rules were the last one's alone. */
  onUserChange(): boolean;
  /** The user's context or flags are new, so other sticky documents may be needed. */
  onNeeds(user: User): void;
  /** A change is over, and the state is whole again. Only here may the app's code be called. */
  onSettled(): void;
  readonly report: Report;
}

/** The current user, and what the backend's health and the clock make of that user's record. */
export interface Session {
  readonly setting: Setting;
  readonly observer: Observer;
  user: User;
  /** The newest user whose context is known: the current one, unless theirs is still to come. */
  lastKnown?: User;
  /** What is served, and the same as the app sees it under a test's hold. */
  view: View;
  outcome: Outcome;
  held?: Held;
  /** The backend's outage. */
  failure?: Error;
  started?: boolean;
  closed?: boolean;
  /** Set for a server's client, which has no user of its own. Its requests' readers have sessions of their own. */
  servesRequestsOnly?: boolean | undefined;
  /** Whether a request's reader has been handed over. What it serves then stays as it is, whatever comes late. */
  isFinal?: boolean;
  /** How often a user's values have been dropped. */
  resets: number;
  /** How many changes are under way, one within another. */
  changing: number;
  /** Each resolves its promise, and says so, once what it waits for is true. */
  waiters: (() => boolean)[];
}

export function createSession(setting: Setting, observer: Observer): Session {
  const user = createUser(true);
  const view = emptyView(user);
  const outcome: Outcome = { view, status: 'initializing' };
  return { setting, observer, user, view, outcome, resets: 0, changing: 0, waiters: [] };
}

/** Whether nothing more is to come for the user. */
const isFresh = ({ user, setting }: Session) =>
  (setting.hasBackend ? user.confirmed : user.snapshot) && isLiveInline(user);

/** Whether flags can still come: from a backend, or from a snapshot that is served while the context is awaited. */
const hasSource = ({ user, setting, view }: Session) =>
  setting.hasBackend || user.snapshot || (user.promised && serves(view));

/** Lets the wait for the user's flags run, unless there is nothing to wait for. */
export function runDeadline(session: Session) {
  const { user, setting } = session;
  if (isFresh(session) || session.closed || session.isFinal || !hasSource(session)) return;
  // Such a client never asks a remote backend for flags of its own.
  if (session.servesRequestsOnly && setting.isRemote()) return;
  keepWaiting(user.deadline, setting.timeout, () =>
    change(session, () => {
      const { identified, confirmed, deadline } = session.user;
      const source = !identified ? 'context' : confirmed ? 'sticky bucket store' : 'backend';
      endWait(deadline, `The ${source} gave no answer within ${setting.timeout} ms.`);
    }),
  );
}

/** Makes the outcome of the user's record as it is now. */
function updateOutcome(session: Session) {
  const { user, setting, held } = session;
  const { deadline } = user;
  if (user.confirmed && (isLive(user) || (user.identified && deadline.expired))) user.snapshot = undefined;
  if (isFresh(session)) {
    renewWait(deadline);
  } else if (session.closed) {
    endWait(deadline, 'The client is closed.');
  } else if (!hasSource(session)) {
    endWait(deadline, 'The client needs a `backend`, or a `bootstrap` for this context.');
  } else if (!deadline.expired && (session.started || isTakingOver(user, session.view))) {
    runDeadline(session);
  }
  const real = decide(user, session.view, setting.isRemote(), session.failure);
  session.view = real.view;
  session.outcome = held ? underHold(held, real, user, session.outcome.view) : real;
}

function settle(session: Session) {
  if (!session.isFinal) updateOutcome(session);
  session.waiters = session.waiters.filter((resolveIfDone) => !resolveIfDone());
  session.observer.onSettled();
}

/** Runs `task` as one change: however many steps it takes, the app sees only their result. */
export function change(session: Session, task: () => unknown) {
  session.changing++;
  attempt(task, session.observer.report);
  if (!--session.changing) settle(session);
}

export function publish(session: Session, flags: FlagSet, about: { context?: Attributes; cached?: boolean } = {}) {
  const { user } = session;
  if (about.context && about.context !== user.context) return;
  change(session, () => {
    // Flags that come late still wait for an async sticky store.
    if (!user.flags && user.deadline.expired && user.identified && !about.cached) renewWait(user.deadline);
    user.flags = flags;
    user.confirmed = !about.cached;
    if (user.confirmed) session.failure = undefined;
    session.observer.onNeeds(user);
  });
}

export const fail = (session: Session, error: unknown, final?: boolean) =>
  change(session, () => {
    session.failure = toError(error);
    if (final) endWait(session.user.deadline);
  });

export const hold = (session: Session, status?: Held['status'], error?: Error) =>
  change(session, () => (session.held = status && { status, error }));

export const setStarted = (session: Session, started: boolean) =>
  change(session, () => {
    const { refused, deadline } = session.user;
    session.started = started;
    // The wait counts from the start; without a client that runs, it goes on only for those who await it.
    if (!refused && (started || !(session.waiters.length || deadline.expired))) renewWait(deadline);
  });

export const close = (session: Session) => change(session, () => (session.closed = true));

/** Keeps the outcome as it is from now on, and ends every wait for a better one. */
export function makeFinal(session: Session) {
  session.isFinal = true;
  endWait(session.user.deadline);
  if (session.waiters.length) settle(session);
}

/** Whether what is served now is the current user's to see. If not, reading it has no effects. */
export const isCounting = ({ outcome, user, held }: Session) =>
  outcome.view.user === user && (!held || held.status === 'stale');
