import type { Attributes } from '../contract/backend';
import type { ClientOptions } from '../contract/options';
import type { FlagStorage } from '../contract/stores';
import { idOfPage, storedId } from './anonymousId';

/** Who a client's user is when nobody is signed in. */
export interface Visitor {
  /** The anonymous id, if there is one already. */
  knownId(): unknown;
  /** `{ id: anonymousId }`. */
  defaultContext(): Attributes;
  /** The context that the set-up gives its visitors in place of that. */
  ownContext?: (() => unknown) | undefined;
  /** The context that the client was created with, if that was plainly a visitor's. A logout goes back to it. */
  firstContext?: Attributes;
}

export function createVisitor(clientStorage: () => FlagStorage | undefined, setUp: ClientOptions['visitor']) {
  const storage = () => setUp?.storage ?? clientStorage();
  const context = setUp?.context;
  let id: string | undefined;
  const anonymousId = () => (id ??= idOfPage(storage()));

  return {
    knownId: () => id ?? storedId(storage()),
    // The id is made when it is first read. So one that nothing uses is never stored, and creating a client draws no
    // random number, which edge runtimes and Next.js's prerendering forbid.
    defaultContext: () =>
      Object.freeze({
        get id() {
          return anonymousId();
        },
      }),
    ownContext:
      context &&
      ((): unknown =>
        context({
          get anonymousId() {
            return anonymousId();
          },
        })),
    /** Stores an id that was made while there was no storage. */
    save: () => id && idOfPage(storage(), id),
  };
}
