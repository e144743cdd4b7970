import { equal } from '../../../rules/src';
import type { Attributes } from '../contract/backend';
import type { Snapshot } from '../contract/snapshot';
import { attempt, isPromise, toError } from '../support/attempt';
import { attributesOf, copyContext } from './context';
import { endWait, renewWait } from './deadline';
import { change, type Session } from './session';
import { hasFlags, layOver } from './snapshot';
import { emptyView, serves } from './status';
import { createUser, isUnnamed, type User } from './user';

/** Puts a new record in the last user's place. It takes over only what was not that user's. */
function replaceUser(session: Session): User {
  const last = session.user;
  const user = (session.user = createUser(false));
  const isRemote = session.setting.isRemote();
  user.isSuccessor = serves(session.view) || (last.isSuccessor && !last.deadline.expired);
  if (!isRemote) {
    user.flags = last.flags;
    user.confirmed = last.confirmed;
  }
  // Where nothing new is asked of a backend that is down, the same wait goes on, or stays ended.
  if (last.identified && !last.flags && !isRemote) user.deadline = last.deadline;
  else renewWait(last.deadline);
  // A page that parses its snapshot in each render must not hand it to the next user. Without a backend, that user's
  // own snapshot may be equal, and is all there is.
  if (session.setting.hasBackend) user.lastOffer = last.lastOffer;
  if (!last.identified) user.outbox = last.outbox.splice(0);
  return user;
}

function identify({ observer }: Session, user: User, context: Attributes) {
  user.context = context;
  user.attributes = attributesOf(context);
  user.identified = true;
  observer.onNeeds(user);
  observer.onContext(user);
}

function refuse(user: User, thrown: unknown) {
  user.refused = new Error(`No usable context: ${toError(thrown).message}`, { cause: thrown });
  user.snapshot = undefined;
  endWait(user.deadline);
}

function awaitContext(session: Session, user: User, promised: PromiseLike<unknown>) {
  const conclude = (step: () => void) =>
    user === session.user &&
    change(session, () => {
      user.promised = undefined;
      step();
    });
  function accept(context: Attributes) {
    if (user.deadline.expired && session.setting.isRemote()) renewWait(user.deadline);
    identify(session, user, context);
  }
  user.promised = promised;
  Promise.resolve(promised)
    .then(copyContext)
    .then(
      (context) => conclude(() => accept(context)),
      (thrown) => conclude(() => refuse(user, thrown)),
    );
}

/** Takes the app's context, or a promise of it. An equal one keeps the user's record. */
export function setContext(session: Session, input: unknown, reset?: boolean) {
  const last = session.user;
  const isBlank = !(last.identified ?? last.promised ?? last.refused);
  const nextUser = () => (isBlank ? last : replaceUser(session));
  change(session, () => {
    const context = attempt(
      () => (isPromise(input) ? awaitContext(session, nextUser(), input) : copyContext(input)),
      (thrown) => refuse(nextUser(), thrown),
    );
    // A client with a snapshot and no context has a user all the same, who may log out.
    const isSame = last.identified && equal(context, last.context) && !(reset && last.snapshot && isUnnamed(last));
    if (context && !isSame) identify(session, nextUser(), context);
    if (!reset) return;
    session.resets++;
    if (session.view.user === session.user) return;
    session.view = emptyView(session.user);
    session.outcome = { ...session.outcome, view: session.view };
  });
}

/** Serves a snapshot to the current user, until the backend confirms flags. A copy of the last one is no news, unless it is wanted `again`. */
export function offerSnapshot(session: Session, snapshot: Snapshot, again?: boolean) {
  const { user } = session;
  if (user.refused || !hasFlags(snapshot) || (!again && equal(snapshot, user.lastOffer))) return;
  user.lastOffer = snapshot;
  user.snapshot = layOver(snapshot, user.snapshot);
  // It is newer than what a backend that is down has confirmed.
  if (session.failure) user.confirmed = false;
  if (!session.setting.hasBackend) renewWait(user.deadline);
}
