import { equal, isRecord } from '../../../rules/src';
import type { FlagReader } from '../contract/api';
import type { Snapshot } from '../contract/snapshot';
import { engineOf, touch, upToDate, type Engine } from '../reads/engine';
import { skipCounted } from '../reads/forBrowser';
import { noteListed } from '../reads/unlisted';
import { copyContext } from '../state/context';
import { dropValues, offerSnapshot, setContext } from '../state/identity';
import { identifiersOf } from '../state/person';
import { change, type Session } from '../state/session';
import { isSnapshot } from '../state/snapshot';
import { isUnnamed, PENDING } from '../state/user';
import { attempt, isPromise } from '../support/attempt';

/** What this file keeps for each client. */
interface Adopting extends Engine {
  /** Every snapshot that has had its one turn. */
  adopted?: WeakSet<Snapshot>;
  /** The `bootstrap` option: what the server rendered from. */
  createdWith?: Snapshot;
  /** The context that a provider gave last. */
  offeredContext?: unknown;
}

export const isAdopted = (engine: Adopting, snapshot: Snapshot) => !!engine.adopted?.has(snapshot);

export const bootstrapOf = (engine: Adopting) => engine.createdWith;

/** @internal Whether the client was created with a snapshot. */
export const isBootstrapped = (client: FlagReader) => !!bootstrapOf(engineOf(client));

/** @internal A token that stays the same for as long as the user does, also while a promise of them resolves. */
export const currentUser = (client: FlagReader): unknown => engineOf(client).session.user;

/** Gives a snapshot to the current user, unless it has been given to any before. */
function adoptSnapshot(engine: Adopting, snapshot: Snapshot) {
  if (!isSnapshot(snapshot))
    return engine.events.report('`bootstrap` is ignored: it is no snapshot from `dehydrate()`.');
  if (isAdopted(engine, snapshot)) return;
  (engine.adopted ??= new WeakSet()).add(snapshot);
  skipCounted(engine, snapshot);
  noteListed(engine, snapshot);
  offerSnapshot(engine.session, snapshot);
  // Even if it is not served, watchers that have answered from it must go over to the client.
  touch(engine);
}

export function adoptOption(engine: Adopting, bootstrap: Snapshot) {
  if (isSnapshot(bootstrap)) engine.createdWith = bootstrap;
  adoptSnapshot(engine, bootstrap);
}

/** A captured `undefined`: nobody, from an app that may simply not have said. */
const UNSAID = '';

/** @internal What a provider has been given. */
export interface Offer {
  /** A `ContextInput`, in which nobody is `null`. With `undefined` the provider leaves the client's user alone. */
  context?: unknown;
  /** The server's results for that context. */
  snapshot?: Snapshot | null;
}

/**
 * @internal The app's context as it is now, in a form that compares by content: a copy shows a later change in place.
 * What cannot be copied is the client's to await or to refuse.
 */
export function captureContext(context: unknown): unknown {
  if (!context) return context === undefined || context === UNSAID ? UNSAID : null;
  return (!isPromise(context) && attempt(() => copyContext(context))) || context;
}

/** @internal The same for an app's getter or signal. If that throws, the client has no user, and the error as its own. */
export function captureFrom(read: () => unknown): unknown {
  try {
    return captureContext(read());
  } catch (thrown) {
    return Promise.reject(thrown as Error);
  }
}

/** Whether the app itself has told the client of a signed-in user, and not a server's page or a vendor's SDK. */
function hasAppsUser(engine: Adopting) {
  const { user, setting } = engine.session;
  if (user.isDefaultVisitor || user.isFromBackend || engine.adopted) return false;
  return identifiersOf(user.context, setting.visitor.knownId()).length > 0;
}

/** Whether a provider's captured context has yet to reach the client. `isFirst` says that it is that provider's first. */
export function isNewContext(engine: Adopting, context: unknown, isFirst: boolean) {
  const { user } = engine.session;
  if (context === undefined || engine.request) return false;
  if (!context) {
    const endsFirstUser = user.promised === PENDING || (context === null && hasAppsUser(engine));
    return !!engine.offeredContext || (isFirst && endsFirstUser);
  }
  if (!equal(context, engine.offeredContext)) return true;
  // The app may have changed the user directly since an earlier provider had this context.
  return isFirst && isRecord(context) && !isPromise(context) && !equal(context, user.context);
}

/** Gives a provider's context to a session: the engine's own, or a draft of it. */
export function applyContext(engine: Engine, session: Session, context: unknown, isFirst: boolean) {
  const { user, view } = session;
  // A client that has a snapshot and no user is only now told whose it is.
  const unclaimed = isFirst && isUnnamed(user) && user.snapshot;
  setContext(session, context || null);
  if (unclaimed) offerSnapshot(session, unclaimed, true);
  if (!isFirst || session.user === user || view.snapshot || engine.events.followers?.size) return;
  // Nothing is on screen yet, so no earlier values are worth keeping, and this user's cached ones cause no flicker.
  session.user.isSuccessor = false;
  dropValues(session);
}

/**
 * @internal Makes one provider's `adopt`, which it may call as often as it likes. A context that has changed in content
 * and a new snapshot reach the client in one step. It returns whether either was new.
 */
export function createAdopter(client: FlagReader): (offer: Offer) => boolean {
  const engine: Adopting = engineOf(client);
  const { session, shared } = engine;
  let last: Offer | undefined;

  return (offer) => {
    const { snapshot } = offer;
    const context = offer.context === undefined ? undefined : captureContext(offer.context);
    const isFirst = last?.context === undefined;
    const hasContext = isNewContext(engine, context, isFirst);
    const hasSnapshot = !!snapshot && snapshot !== last?.snapshot;
    last = { context, snapshot };
    if (!hasContext && !hasSnapshot) return false;
    if (hasContext) engine.offeredContext = context;
    // What the client was created with has turned out to be a user's attributes, not those of every visitor.
    if (equal(context, shared.visitor.firstContext)) shared.visitor.firstContext = undefined;
    change(session, () => {
      if (hasContext) applyContext(engine, session, context, isFirst);
      if (hasSnapshot) adoptSnapshot(engine, snapshot);
    });
    return true;
  };
}

/** @internal Has `pull` bring the client's user up to date before each direct call. Returns a function that ends that. */
export function onContextPull(client: FlagReader, pull: () => void) {
  const engine = engineOf(client);
  engine.pullContext = pull;
  return () => void (engine.pullContext === pull && (engine.pullContext = undefined));
}

/** @internal Brings the client's user up to date now. */
export const pullContext = (client: FlagReader) => void upToDate(engineOf(client));

/** @internal Offers a snapshot for the client's current user. */
export const hydrate = (client: FlagReader, snapshot: Snapshot) => adoptSnapshot(engineOf(client), snapshot);
