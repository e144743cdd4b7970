import { equal } from '../../../rules/src';
import type { Snapshot } from '../contract/snapshot';
import { attempt, isPromise, toError } from '../support/attempt';
import { attributesOf, copyContext, mergedContext } from './context';
import { endWait, renewWait } from './deadline';
import { identifiersOf, includesAll } from './person';
import { change, type Session } from './session';
import { hasFlags, layOver } from './snapshot';
import { emptyView, serves } from './status';
import { createUser, isUnnamed, PENDING, type User } from './user';

/** A context that is ready for use, and where it came from. */
type Identity = Pick<User, 'context' | 'isVisitor' | 'isDefaultVisitor' | 'isFromBackend'>;

interface ContextChange extends Pick<User, 'isDefaultVisitor' | 'isFromBackend'> {
  reset?: boolean;
}

/** Puts a new record in the last user's place. It takes over only what was not that user's. */
function replaceUser(session: Session, reset?: boolean): User {
  const last = session.user;
  const user = (session.user = createUser(false));
  const isRemote = session.setting.isRemote();
  const hasValues = serves(session.view);
  user.isSuccessor = hasValues || (last.isSuccessor && !last.deadline.expired);
  user.isSwitch = !hasValues && user.isSuccessor && last.isSwitch;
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
  // What waited for a promised user is sent as theirs. After a failure to find the user, the next context is a retry.
  if (!reset && last.refused) user.outbox = last.outbox.splice(0);
  return user;
}

/**
 * Stops serving the previous user's values, also from readers that ignore changes. Until the new ones come, the status
 * is `reconciling` for a switch to another user, and otherwise `initializing`.
 */
export function dropValues(session: Session, isSwitch?: boolean) {
  const { user } = session;
  session.resets++;
  user.isSwitch = isSwitch && user.isSuccessor;
  if (session.view.user === user) return;
  session.view = emptyView(user);
  session.outcome = { ...session.outcome, view: session.view };
}

/** Whether this is the default visitor with no other attribute. Reading her id would create it. */
const hasLazyId = ({ isVisitor, isDefaultVisitor }: Identity) => isVisitor && isDefaultVisitor;

/** Decides what the user may keep of the one who was known before, and returns whether they are a different person. */
function succeed(session: Session, user: User, previous: User) {
  const anonymousId = session.setting.visitor.knownId();
  const [before, now] = [previous, user].map((one) => (hasLazyId(one) ? [] : identifiersOf(one.context, anonymousId)));
  const isLogout = user.isVisitor && !previous.isVisitor && !previous.isDefaultVisitor;
  // A snapshot that came without a context may be anybody's.
  const hasLeft = isLogout || !includesAll(now!, before!) || (isUnnamed(previous) && previous.snapshot);
  if (hasLeft && !user.isReset) dropValues(session, !isLogout);
  // What happened between two users may be either's, unless a promise said whom it waited for.
  if (hasLeft && !user.promised && !user.isReset) user.outbox = [];
  if (hasLeft || user.isReset || !includesAll(before!, now!)) return true;
  // The app may have found the very user for whom the server rendered.
  if (previous.snapshot && session.view.user === previous && equal(previous.context, user.context)) {
    user.snapshot ??= previous.snapshot;
  }
  return false;
}

function fillIn(user: User, identity: Identity) {
  Object.assign(user, identity);
  user.attributes = hasLazyId(identity) ? user.context : attributesOf(user.context);
  user.identified = true;
}

function identify(session: Session, user: User, identity: Identity) {
  const { observer, lastKnown } = session;
  // A backend that evaluates remotely could not be asked before now.
  if (user.deadline.expired && session.setting.isRemote()) renewWait(user.deadline);
  fillIn(user, identity);
  const isNewPerson = !lastKnown || succeed(session, user, lastKnown);
  if (isNewPerson && observer.onUserChange()) {
    user.flags = user.confirmed = undefined;
    renewWait(user.deadline);
  }
  user.promised = undefined;
  session.lastKnown = user;
  observer.onNeeds(user);
  observer.onContext(user);
}

function refuse(user: User, thrown: unknown) {
  user.refused = new Error(`No usable context: ${toError(thrown).message}`, { cause: thrown });
  user.snapshot = undefined;
  endWait(user.deadline);
}

/** Makes what the app gave ready for use. No context means the anonymous visitor. It throws if the input is unusable. */
function toIdentity(session: Session, input: unknown, how?: ContextChange): Identity | PromiseLike<Identity> {
  if (isPromise(input)) return Promise.resolve(input).then((resolved) => toIdentity(session, resolved, how));
  if (input != null)
    return { context: copyContext(input), isDefaultVisitor: how?.isDefaultVisitor, isFromBackend: how?.isFromBackend };
  const { visitor } = session.setting;
  const own = visitor.ownContext?.() ?? visitor.firstContext;
  const toVisitor = (context: unknown): Identity =>
    context && context !== PENDING
      ? { context: copyContext(context), isVisitor: true }
      : { context: visitor.defaultContext(), isVisitor: true, isDefaultVisitor: true };
  return isPromise(own) ? Promise.resolve(own).then(toVisitor) : toVisitor(own);
}

function awaitIdentity(session: Session, user: User, promised: PromiseLike<Identity>) {
  const conclude = (step: () => void) =>
    change(session, () => {
      step();
      user.promised = undefined;
    });
  function acceptLate(identity: Identity) {
    fillIn(user, identity);
    session.observer.onLateContext(user);
  }
  user.promised = promised;
  promised.then(
    (identity) => (user === session.user ? conclude(() => identify(session, user, identity)) : acceptLate(identity)),
    (thrown) => user === session.user && conclude(() => refuse(user, thrown)),
  );
}

const isSame = (user: User, identity: Identity) =>
  user.identified &&
  !user.isDefaultVisitor === !identity.isDefaultVisitor &&
  // A client with a snapshot and no context has a user all the same, who may log out.
  !(identity.isVisitor && isUnnamed(user) && user.snapshot) &&
  ((hasLazyId(identity) && hasLazyId(user)) || equal(identity.context, user.context));

/** Takes a `ContextInput`. An equal context keeps the user's record, unless it comes with `reset`. */
export function setContext(session: Session, input: unknown, how?: ContextChange) {
  const last = session.user;
  const reset = how?.reset;
  if (input === PENDING && last.promised === PENDING && !reset) return;

  function nextUser() {
    // A context that ends `'pending'` names the user who was awaited, as a promise's does.
    const isAwaited = last.promised === PENDING ? !reset : !(last.identified ?? last.promised ?? last.refused);
    const user = isAwaited ? last : replaceUser(session, reset);
    user.promised = undefined;
    // A reset holds until somebody is known again.
    user.isReset = reset || (last.isReset && !last.identified);
    return user;
  }

  function take() {
    if (input === PENDING) return void (nextUser().promised = PENDING);
    const identity = toIdentity(session, input, how);
    if (isPromise(identity)) awaitIdentity(session, nextUser(), identity);
    else if (reset || !isSame(last, identity)) identify(session, nextUser(), identity);
  }

  change(session, () => {
    attempt(take, (thrown) => refuse(nextUser(), thrown));
    const { additions } = session.user;
    session.user.additions = undefined;
    if (additions) updateContext(session, additions);
    // A logout does not wait for a promise of who the visitor is.
    if (reset || (input == null && session.user.promised && !session.lastKnown?.isVisitor)) dropValues(session);
  });
}

/** `setContext` with these attributes merged into the user's. The default visitor stays so, unless they have a key. */
export function updateContext(session: Session, part: object) {
  const { user } = session;
  const { promised } = user;
  if (promised === PENDING) return void (user.additions = mergedContext(user.additions ?? {}, part));
  const merged = promised?.then(({ context }) => mergedContext(context, part)) ?? mergedContext(user.context, part);
  const hasKey = 'id' in Object(part) || 'targetingKey' in Object(part);
  setContext(session, merged, { isDefaultVisitor: user.isDefaultVisitor && !hasKey });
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
