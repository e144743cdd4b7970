import type { Status } from '../contract/status';
import { runDeadline, type Session } from './session';
import { isLiveInline } from './user';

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

/**
 * Resolves once the status is not `initializing`. With `fresh` it waits on for confirmed flags and every sticky
 * document, and with `documents` for the latter, until the deadline.
 */
export function whenReady(session: Session, { fresh }: { fresh?: boolean } = {}, documents?: boolean) {
  const wantsMore = () => fresh || (documents && !isLiveInline(session.user));
  if (wantsMore() || session.outcome.status === 'initializing') runDeadline(session);
  return waitUntil(session, (status) => status !== 'initializing' && !(wantsMore() && session.user.deadline.timer));
}

/** Resolves when the newest context is served, or when nothing is under way for it. */
export const whenReconciled = (session: Session) =>
  waitUntil(session, (status) => {
    const { deadline, promised } = session.user;
    return (status !== 'initializing' && status !== 'reconciling') || !(deadline.timer ?? promised ?? session.held);
  });
