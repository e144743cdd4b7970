import { isPromise, type Context } from 'halyard-flags';
import type { ExchangeOptions, FlagServerOptions } from './api';
import { logError } from './openClient';
import type { Visitor } from './visitor';

export type FoundUser = Context | Promise<Context>;

/** Asks the app's `context` who a request's user is. One who is known at once needs no wait. */
export function findUser(
  options: FlagServerOptions,
  request: Request,
  visitor: Visitor,
  context: ExchangeOptions['context'] = options.context,
): FoundUser {
  // `cookie && { id }` gives empty text where the cookie is empty.
  const orAnonymous = (user: Context | null | undefined) => user || { id: visitor.useId() };
  function refuse(thrown: unknown): never {
    logError(options, thrown);
    throw thrown;
  }
  const sender = {
    request,
    get anonymousId() {
      return visitor.useId();
    },
  };

  try {
    const found = typeof context === 'function' ? context(sender) : context;
    return isPromise(found) ? Promise.resolve(found).then(orAnonymous, refuse) : orAnonymous(found);
  } catch (thrown) {
    return Promise.resolve(thrown).then(refuse);
  }
}
