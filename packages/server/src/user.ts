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

/** Waits until `context` has shown whether it uses the id. One that fails or hangs here may still use it in the page. */
export async function settleId(options: FlagServerOptions, visitor: Visitor, user: FoundUser) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise((_, reject) => (timer = setTimeout(reject, options.timeout ?? 3000)));
  await Promise.race([user, timeout]).catch(visitor.useId);
  clearTimeout(timer);
}

/** Stores the id if the server's `context` uses it. Nobody has asked for flags yet, so a failure is not logged. */
export function storeIdIfUsed(options: FlagServerOptions, request: Request, visitor: Visitor) {
  const quiet = { ...options, logger: { debug() {}, error() {} } };
  return settleId(options, visitor, findUser(quiet, request, visitor));
}
