import { cookieStore, type Context, type FlagKey } from 'halyard-flags';
import type { ContextOf, FlagServer, FlagServerOptions, ForRequestOptions, RequestFlags } from './api';
import { isReactRouterBuild } from './environment';
import { hostFor } from './host';
import { checkSecret } from './links/signature';
import { logError } from './openClient';
import type { PageFlags } from './page';
import type { RequestRecord } from './requestTable';
import { personalize } from './respond';
import { readVisitor, type Visitor } from './visitor';

const anonymous: ContextOf = ({ anonymousId }) => ({ id: anonymousId });

/** Refuses at once what would otherwise fail each request. */
function checkOptions({ backend, context, cookies, links }: FlagServerOptions) {
  if (!backend?.connect) throw new TypeError('`backend` must be a backend, such as `localFlags({...})`.');
  if (context && typeof context !== 'function') {
    throw new TypeError('`context` must be a function, such as `({ anonymousId }) => ({ id: anonymousId })`.');
  }
  if (links?.secret) checkSecret(links.secret);
  cookieStore(cookies);
}

function checkRequest(request: Request) {
  if (typeof (request as Partial<Request> | undefined)?.headers?.get === 'function') return request;
  throw new TypeError("The flag server takes a web `Request`. From Node's, make `new Request(url, { headers })`.");
}

/** Gives each web `Request` its flags and cookies, from one client. It opens nothing until the first request. */
export function createFlagServer(options: FlagServerOptions): FlagServer {
  checkOptions(options);
  const host = hostFor(options);

  const visitorOf = (request: Request, record: RequestRecord) =>
    (record.visitor ??= readVisitor(options, request, record.newId));

  async function readFlags(
    request: Request,
    { anonymousId, jar, link }: Visitor,
    given: ForRequestOptions['context'] = options.context ?? anonymous,
  ): Promise<RequestFlags> {
    let known = false;
    async function findContext(): Promise<Context> {
      try {
        const context = await (typeof given === 'function' ? (given as ContextOf)({ request, anonymousId }) : given);
        known = true;
        return context;
      } catch (thrown) {
        logError(options, thrown);
        throw thrown;
      }
    }
    const { cookies, setCookie, setCookies } = jar;
    const reader = await host().read(findContext(), { url: request.url, cookies, setCookie, link });

    function forPage(keys?: readonly FlagKey[]): PageFlags {
      // Frameworks refuse `undefined` in what they send to the browser.
      const rest = JSON.stringify({ context: known ? reader.context : undefined, link });
      return { ...(JSON.parse(rest) as object), bootstrap: reader.dehydrate(keys) };
    }
    return Object.assign(reader, { anonymousId, setCookies, forPage });
  }

  const handle: FlagServer['handle'] = (incoming, handler) =>
    host().requests.follow(checkRequest(incoming), async (request, record) => {
      const response = await handler(request);
      return record.visitor ? personalize(response, (await record.visitor).jar.setCookies()) : response;
    });

  return {
    forRequest(request, { scope, context } = {}) {
      const record = host().requests.find(checkRequest(request), scope);
      return (record.flags ??= isReactRouterBuild()
        ? host().prerender({ url: request.url })
        : visitorOf(request, record).then((visitor) => readFlags(request, visitor, context)));
    },
    async identify(request, { scope } = {}) {
      const { anonymousId, jar } = await visitorOf(request, host().requests.find(checkRequest(request), scope));
      return { anonymousId, cookies: jar.next(), setCookies: jar.setCookies() };
    },
    prerender: (page) => host().prerender(page),
    handle,
    middleware: ({ request }, next) => handle(request, () => next()),
    get client() {
      return host().open();
    },
    close: () => host().close(),
  };
}
