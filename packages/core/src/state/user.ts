import type { FlagSet } from '../../../rules/src';
import type { Attributes } from '../contract/backend';
import type { Snapshot } from '../contract/snapshot';

/** The wait for a user's flags. */
export interface Deadline {
  timer?: ReturnType<typeof setTimeout>;
  /** Whether the wait has ended without confirmed flags, and why, unless the backend has said so. */
  expired?: boolean;
  reason?: Error;
}

/** A sticky document that an async store may not have given yet. */
interface Loadable {
  loading?: boolean;
}

/** Something that is to happen for a user as soon as it is due. */
export interface Letter {
  isDue(user: User): boolean;
  send(user: User): void;
}

/** The context of an app that does not know its user yet. */
export const PENDING = 'pending';

/** All that belongs to one user. `setContext` replaces it whole, so a late answer lands where nobody reads it. */
export interface User {
  context: Attributes;
  /** What rules see of the context. */
  attributes: Attributes;
  /** Whether `context` is the user's: not while it is `promised`, nor after it has been `refused`. */
  identified?: boolean;
  promised?: PromiseLike<Pick<User, 'context'>> | typeof PENDING;
  refused?: Error;
  /** Whether the app gave no context, so that this is the set-up's anonymous visitor. */
  isVisitor?: boolean;
  /** Whether the context's `id` is the anonymous one that the client itself has put there. */
  isDefaultVisitor?: boolean;
  /** Whether the context came from a vendor's SDK, and not from the app. */
  isFromBackend?: boolean;
  /** What `updateContext` has added while the context is `'pending'`. */
  additions?: object;
  /** Whether the context came with `reset`. */
  isReset?: boolean;
  /** Whether the client was created with this user. */
  isFirst: boolean;
  /** Whether another user's values were on screen when this one came. */
  isSuccessor?: boolean;
  /** Whether those values were dropped for being another user's, which keeps the status `reconciling` without them. */
  isSwitch?: boolean;
  /** The backend's newest flags, and whether it has confirmed them. */
  flags?: FlagSet;
  confirmed?: boolean;
  /** What stands in for confirmed flags, and the last snapshot that came for this user, served or not. */
  snapshot?: Snapshot;
  lastOffer?: Snapshot;
  /** The documents that flags wait for, and those with all that inline experiments have asked for since. */
  awaited: Loadable[];
  asked: Loadable[];
  deadline: Deadline;
  outbox: Letter[];
}

const NOBODY: Attributes = {};

export const createUser = (isFirst: boolean): User => ({
  context: NOBODY,
  attributes: NOBODY,
  isFirst,
  awaited: [],
  asked: [],
  deadline: {},
  outbox: [],
});

export const isIdentified = (user: User) => !!user.identified;

const hasLoaded = (document: Loadable) => !document.loading;

/** Whether the user and the assignments that flags need are known, so that a read's effects may happen. */
export const isLive = (user: User) => isIdentified(user) && user.awaited.every(hasLoaded);

/** The same for inline experiments. */
export const isLiveInline = (user: User) => isIdentified(user) && user.asked.every(hasLoaded);

/** Whether the app has never said who the user is. */
export const isUnnamed = (user: User) =>
  user.isFirst && isIdentified(user) && (user.isDefaultVisitor || !Object.keys(user.context).length);
