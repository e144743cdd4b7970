import type { Status } from '../contract/status';
import { runDeadline, type Session } from './session';

const waitUntil = (session: Session, isDone: (status: Status) => unknown) =>
  new Promise<Status>((resolve) => {
    function resolveIfDone() {
      const { status } = session.outcome;
      if (!isDone(status)) return false;
      resolve(status);
      return true;
    }
    if (session.changing || !resolveIfDone()) session.waiters.push(resolveIfDone);
  });

/** Resolves once the status is not `initializing`; with `fresh`, also not before the wait for flags is over. */
export function whenReady(session: Session, { fresh }: { fresh?: boolean } = {}) {
  if (fresh || session.outcome.status === 'initializing') runDeadline(session);
  return waitUntil(session, (status) => status !== 'initializing' && !(fresh && session.user.deadline.timer));
}

/** Resolves when the newest context is served, or when nothing is under way for it. */
export const whenReconciled = (session: Session) =>
  waitUntil(session, (status) => {
    const { deadline, promised } = session.user;
    return (status !== 'initializing' && status !== 'reconciling') || !(deadline.timer ?? promised ?? session.held);
  });
