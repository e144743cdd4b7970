import { isPromise, type Context, type FlagKey } from 'halyard-flags';
import type { FlagServerOptions, RequestFlags } from './api';
import type { Host } from './host';
import { keysFor } from './keys';
import type { PageFlags } from './page';
import type { FoundUser } from './user';
import type { Visitor } from './visitor';

const isEmpty = (context: Context) => !Object.keys(context).length;

/** Makes one request's reader. It may still be waiting for the user or the flags. */
export function createRequestFlags(
  host: Host,
  options: FlagServerOptions,
  visitor: Visitor,
  user: FoundUser,
): RequestFlags {
  const { url, link, purpose, reply } = visitor;
  // A crawler may run the page's scripts, which must store nothing either.
  const consent = purpose === 'crawler' ? false : visitor.consent;
  const { setCookie } = reply;
  const request = { url, cookies: visitor.cookies(), setCookie, link, purpose, storesNothing: !visitor.mayStore };
  let found: Context | undefined;
  const reader = host.read(isPromise(user) ? user.then((known) => (found = known)) : (found = user), request);
  const takeSnapshot = reader.dehydrate;
  const dehydrate = (keys?: readonly FlagKey[]) => takeSnapshot(keysFor(options, keys));

  function forPage(keys?: readonly FlagKey[]): PageFlags {
    // A user who was found too late, or whom the reader has refused, has not reached it.
    const context = found && isEmpty(found) === isEmpty(reader.context) ? reader.context : undefined;
    const allKeys = options.keys === 'all' || undefined;
    // Frameworks refuse `undefined` in what they send to the browser.
    const rest = JSON.stringify({ context, link, anonymousId: visitor.usedId(), consent, allKeys });
    return { ...(JSON.parse(rest) as object), bootstrap: dehydrate(keys) };
  }

  const flags = Object.assign(reader, { dehydrate, forPage, setCookies: reply.setCookies, applyTo: reply.applyTo });
  return Object.defineProperty(flags, 'anonymousId', { get: visitor.useId, enumerable: true }) as RequestFlags;
}
