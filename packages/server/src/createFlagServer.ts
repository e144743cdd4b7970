import { cookieStore } from 'halyard-flags';
import type { FlagServer, FlagServerOptions, RequestFlags } from './api';
import { isReactRouterBuild } from './environment';
import { hostFor } from './host';
import { checkSecret } from './links/signature';
import type { RequestRecord } from './requestTable';
import { personalCopy } from './respond';
import { createRequestFlags } from './requestFlags';
import { readVisitor } from './visitor';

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

async function whenReady(flags: RequestFlags) {
  await flags.ready();
  return flags;
}

/** Gives each web `Request` its flags and cookies, from one client. It opens nothing until the first request. */
export function createFlagServer(options: FlagServerOptions): FlagServer {
  checkOptions(options);
  const host = hostFor(options);

  const visitorOf = (request: Request, record: RequestRecord) =>
    (record.visitor ??= readVisitor(options, request, record.newId));

  const open: FlagServer['open'] = (request, asked = {}) => {
    const { scope, context = options.context, responseHeaders, sendCookies } = asked;
    const record = host().requests.find(checkRequest(request), scope);
    const { url = request.url } = record;
    if (isReactRouterBuild()) return (record.flags ??= host().prerender({ url }));
    const visitor = visitorOf(request, record);
    if (responseHeaders) visitor.jar.writeTo(responseHeaders);
    if (sendCookies) visitor.jar.sendTo(sendCookies);
    return (record.flags ??= createRequestFlags(host(), options, { request, url, visitor, context }));
  };

  const handle = (incoming: Request, handler: Parameters<FlagServer['handle']>[1], url?: URL) =>
    host().requests.follow(checkRequest(incoming), async (request, record) => {
      record.url ??= url?.href;
      const response = await handler(request);
      return record.visitor ? personalCopy(response, record.visitor.jar.setCookies()) : response;
    });

  return {
    open,
    forRequest: (request, asked) => whenReady(open(request, asked)),
    openPrerender: (page) => host().prerender(page),
    prerender: (page) => whenReady(host().prerender(page)),
    identify(request, { scope } = {}) {
      const { anonymousId, jar } = visitorOf(request, host().requests.find(checkRequest(request), scope));
      return { anonymousId, cookies: jar.next(), setCookies: jar.setCookies };
    },
    handle: (request, handler) => handle(request, handler),
    middleware: ({ request, url }, next) => handle(request, () => next(), url),
    get client() {
      return host().open();
    },
    close: () => host().close(),
  };
}
