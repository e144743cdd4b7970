import type { Context, FlagKey } from 'halyard-flags';
import type { FlagServerOptions, ForRequestOptions, RequestFlags } from './api';
import type { Host } from './host';
import { logError } from './openClient';
import type { PageFlags } from './page';
import type { Visitor } from './visitor';

interface Asked {
  request: Request;
  url: string;
  visitor: Visitor;
  context: ForRequestOptions['context'];
}

/** Makes one request's reader. It may still be waiting for the user or the flags. */
export function createRequestFlags(host: Host, options: FlagServerOptions, asked: Asked): RequestFlags {
  const { request, url, visitor, context = { id: visitor.anonymousId } } = asked;
  const { anonymousId, jar, link } = visitor;
  let known = false;

  function accept(user: Context) {
    known = true;
    return user;
  }

  function refuse(thrown: unknown): never {
    logError(options, thrown);
    throw thrown;
  }

  /** A user who is known at once needs no wait. */
  function findUser(): Context | PromiseLike<Context> {
    try {
      const found = typeof context === 'function' ? context({ request, anonymousId }) : context;
      return typeof found?.then === 'function' ? Promise.resolve(found).then(accept, refuse) : accept(found as Context);
    } catch (thrown) {
      return Promise.resolve(thrown).then(refuse);
    }
  }

  const reader = host.read(findUser(), { url, cookies: jar.cookies, setCookie: jar.setCookie, link });

  function forPage(keys?: readonly FlagKey[]): PageFlags {
    // Frameworks refuse `undefined` in what they send to the browser.
    const rest = JSON.stringify({ context: known ? reader.context : undefined, link });
    return { ...(JSON.parse(rest) as object), bootstrap: reader.dehydrate(keys) };
  }
  return Object.assign(reader, { anonymousId, setCookies: jar.setCookies, forPage });
}
