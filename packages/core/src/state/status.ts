import type { FlagSet } from '../../../rules/src';
import type { Attributes } from '../contract/backend';
import type { Snapshot } from '../contract/snapshot';
import type { Status } from '../contract/status';
import { isLive, type User } from './user';

/** What reads are answered from. While the client is `reconciling` it is the previous context's, or has nothing. */
export interface View {
  readonly user: User;
  readonly attributes: Attributes;
  readonly flags?: FlagSet;
  readonly snapshot?: Snapshot;
}

/** What the app sees. */
export interface Outcome {
  readonly view: View;
  readonly status: Status;
  readonly error?: Error;
}

/** A status that a test keeps the client in. */
export interface Held {
  readonly status: Exclude<Status, 'ready'>;
  readonly error?: Error;
}

export const serves = (view: View) => !!(view.flags ?? view.snapshot);

export const emptyView = (user: User): View => ({ user, attributes: user.attributes });

/** Whether the user has taken another's place, and has been served nothing yet. */
export const isTakingOver = (user: User, view: View) => user.isSuccessor && !(view.user === user && serves(view));

function viewOf(user: User, last: View, isRemote: boolean): View {
  const { attributes, flags, snapshot } = user;
  const { expired } = user.deadline;
  // A new user's cached results wait for the server too: showing them first would be one flicker more.
  const awaitsServer = isRemote && !user.confirmed && isTakingOver(user, last);
  const usable = flags && user.identified && (expired || (isLive(user) && !awaitsServer));
  if (!usable && !snapshot && !expired && serves(last)) return last;
  return {
    user,
    attributes,
    snapshot,
    flags: usable && (!snapshot || snapshot.partial || flags.isConfirmed) ? flags : undefined,
  };
}

/** What is served, from the user's record, the view so far and the backend's outage. It changes nothing. */
export function decide(user: User, last: View, isRemote: boolean, failure?: Error): Outcome {
  const view = viewOf(user, last, isRemote);
  const error = user.refused ?? failure ?? user.deadline.reason;
  let status: Status;
  if (!serves(view)) status = user.deadline.expired ? 'error' : user.isSwitch ? 'reconciling' : 'initializing';
  else if (view.user !== user) status = 'reconciling';
  else status = !error && (user.confirmed || user.snapshot) ? 'ready' : 'stale';
  return { view, status, error };
}

/** Lays a test's status over the real outcome. `last` is the view that the app has had so far. */
export function underHold({ status, error }: Held, real: Outcome, user: User, last: View): Outcome {
  const waiting = status === 'reconciling' && (serves(last) || user.isSwitch) ? last : real.view;
  const view = status === 'initializing' || status === 'error' ? emptyView(user) : waiting;
  return { view, status, error: error ?? real.error };
}
