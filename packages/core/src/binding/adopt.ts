import { equal } from '../../../rules/src';
import type { FlagReader } from '../contract/api';
import type { Snapshot } from '../contract/snapshot';
import { engineOf, touch, type Engine } from '../reads/engine';
import { copyContext } from '../state/context';
import { offerSnapshot, setContext } from '../state/identity';
import { change } from '../state/session';
import { isSnapshot } from '../state/snapshot';
import { isUnnamed } from '../state/user';
import { attempt, isPromise } from '../support/attempt';

/** What this file keeps for each client. */
interface Adopting extends Engine {
  /** Every snapshot that has had its one turn. */
  adopted?: WeakSet<Snapshot>;
  /** The `bootstrap` option: what the server rendered from. */
  createdWith?: Snapshot;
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
  offerSnapshot(engine.session, snapshot);
  // Even if it is not served, watchers that have answered from it must go over to the client.
  touch(engine);
}

export function adoptOption(engine: Adopting, bootstrap: Snapshot) {
  if (isSnapshot(bootstrap)) engine.createdWith = bootstrap;
  adoptSnapshot(engine, bootstrap);
}

/** @internal What a provider has been given. */
export interface Offer {
  /** Attributes, or a promise of them. Once there have been some, their absence is a logout. */
  context?: unknown;
  /** The server's results for that context. */
  snapshot?: Snapshot | null;
  /** Whether the values so far are dropped at once. */
  reset?: boolean;
}

/**
 * @internal Makes one provider's `adopt`, which it may call as often as it likes. A context that has changed in content
 * and a new snapshot reach the client in one step. It returns whether either was new.
 */
export function createAdopter(client: FlagReader): (offer: Offer) => boolean {
  const engine = engineOf(client);
  const { session } = engine;
  let last: Offer | undefined;

  return ({ context, snapshot, reset }) => {
    // A copy shows a later change in place. What cannot be copied is the session's to await or to refuse.
    const given = !context ? undefined : (!isPromise(context) && attempt(() => copyContext(context))) || context;
    const hasContext = !engine.request && !equal(given, last?.context);
    const hasSnapshot = !!snapshot && snapshot !== last?.snapshot;
    // A client that has a snapshot and no user is only now told whose it is.
    const unclaimed = !last && isUnnamed(session.user) && session.user.snapshot;
    last = { context: given, snapshot };
    if (!hasContext && !hasSnapshot) return false;
    change(session, () => {
      if (hasContext) setContext(session, given ?? {}, reset || !given);
      if (hasContext && unclaimed) offerSnapshot(session, unclaimed, true);
      if (hasSnapshot) adoptSnapshot(engine, snapshot);
    });
    return true;
  };
}

/** @internal Offers a snapshot for the client's current user. */
export const hydrate = (client: FlagReader, snapshot: Snapshot) => adoptSnapshot(engineOf(client), snapshot);
