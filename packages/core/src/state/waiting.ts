import type { Status } from '../contract/status';
import { runDeadline, type Session } from './session';
import { serves } from './status';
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

/** Whether there is nothing to serve yet, at the start or after a switch to another user. */
const isLoading = ({ outcome: { status, view } }: Session) =>
  status === 'initializing' || (status === 'reconciling' && !serves(view));

/**
 * Resolves once there are flags to serve, or the wait has ended. With `fresh` it waits on for confirmed flags and every sticky
 * document, and with `documents` for the latter, until the deadline.
 */
export function whenReady(session: Session, { fresh }: { fresh?: boolean } = {}, documents?: boolean) {
  const wantsMore = () => fresh || (documents && !isLiveInline(session.user));
  if (wantsMore() || isLoading(session)) runDeadline(session);
  return waitUntil(session, () => !isLoading(session) && !(wantsMore() && session.user.deadline.timer));
}

/** Resolves when the newest context is served, and not only from a cache of its results, or when nothing is under way for it. */
export const whenReconciled = (session: Session) =>
  waitUntil(session, (status) => {
    const { deadline, promised, confirmed } = session.user;
    if (status === 'stale' && !confirmed && deadline.timer && session.setting.isRemote()) return false;
    return (status !== 'initializing' && status !== 'reconciling') || !(deadline.timer ?? promised ?? session.held);
  });
