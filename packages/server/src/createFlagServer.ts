import type { ExchangeOptions, FlagServer, FlagServerOptions, RequestFlags } from './api';
import { checkOptions, checkRequest } from './checkOptions';
import { isReactRouterBuild } from './environment';
import { hostFor } from './host';
import { serverBackends } from './keys';
import { acceptsLinks } from './links/activeLink';
import { redirectFromToken } from './links/redirect';
import { parameterOf } from './links/token';
import { logError } from './openClient';
import { VISITOR_HEADER } from './page';
import { createRequestFlags } from './requestFlags';
import type { RequestRecord } from './requestTable';
import { isShareable } from './respond';
import { isFile, isStillStreaming } from './streaming';
import { findUser, settleId, storeIdIfUsed } from './user';
import { readVisitor } from './visitor';

const TOO_LATE =
  'Flags were asked for after the headers of a response for shared caches had left, so they are those of an ' +
  'anonymous page. Ask before the first byte is sent.';

const VISITOR_NEEDS_KEYS =
  '`answerVisitor` would reveal every flag to anybody, so it has not answered. Give it or the server `keys`, or say ' +
  "with `browserBackend: 'same'` that the browser can fetch them anyway.";

async function whenReady(flags: RequestFlags) {
  await flags.ready();
  return flags;
}

/** Gives each web `Request` its flags and cookies, from one client. It opens nothing until the first request. */
export function createFlagServer(options: FlagServerOptions): FlagServer {
  checkOptions(options);
  serverBackends().add(options.backend!);
  const host = hostFor(options);

  const recordOf = (request: Request, { scope }: ExchangeOptions) => host().requests.find(checkRequest(request), scope);

  function visitorOf(request: Request, record: RequestRecord, asked: ExchangeOptions) {
    const { url = record.url, responseHeaders } = asked;
    const visitor = (record.visitor ??= readVisitor(options, request, { ...asked, url }));
    if (responseHeaders) visitor.reply.writeTo(responseHeaders);
    return visitor;
  }

  function open(request: Request, asked: ExchangeOptions = {}): RequestFlags {
    const record = recordOf(request, asked);
    const isTooLate =
      record.left === 'shareable' || (asked.responseHeaders?.sent && isShareable(asked.responseHeaders));
    if (isTooLate) logError(options, TOO_LATE);
    if (isTooLate || isReactRouterBuild()) {
      return (record.flags ??= host().prerender({ url: asked.url ?? record.url ?? request.url }));
    }
    const visitor = visitorOf(request, record, asked);
    visitor.reply.makePrivate();
    // A cookie in the answer to a form or an action makes some frameworks render the page again.
    if (request.method === 'GET' || request.headers.has(VISITOR_HEADER)) visitor.renewId();
    record.user ??= findUser(options, request, visitor, asked.context);
    // An id that can no longer be stored must not be counted. As after a prefetch, a browser that shows the page does both.
    const purpose = record.left && visitor.needsIdCookie && visitor.usedId() ? 'prefetch' : visitor.purpose;
    return (record.flags ??= createRequestFlags(host(), options, { ...visitor, purpose }, record.user));
  }

  function intercept(request: Request, asked: ExchangeOptions = {}) {
    if (!acceptsLinks(options.links) || parameterOf(asked.url ?? checkRequest(request).url) === null) return undefined;
    return redirectFromToken(request, visitorOf(request, recordOf(request, asked), asked));
  }

  async function forward(request: Request, asked: ExchangeOptions = {}) {
    const record = recordOf(request, asked);
    const visitor = visitorOf(request, record, asked);
    if (visitor.needsIdCookie) {
      await settleId(options, visitor, (record.user ??= findUser(options, request, visitor, asked.context)));
    }
    return visitor.cookiesToHandOn();
  }

  const answerVisitor: FlagServer['answerVisitor'] = (request, asked = {}) => {
    const wanted = checkRequest(request).headers.get(VISITOR_HEADER);
    if (!wanted || (options.name && wanted !== '1' && wanted !== encodeURIComponent(options.name))) return undefined;
    if (!asked.keys && !options.keys && options.browserBackend !== 'same') {
      return void logError(options, VISITOR_NEEDS_KEYS);
    }
    return whenReady(open(request, asked)).then((flags) => {
      const headers = { [VISITOR_HEADER]: '1', 'cache-control': 'private, no-store' };
      const response = Response.json(flags.forPage(asked.keys), { headers });
      flags.applyTo(response.headers);
      return response;
    });
  };

  /** Sent headers cannot change, so a body that may still ask for flags is treated as one that has. A file's is not. */
  async function prepareForLateRead(request: Request, record: RequestRecord, response: Response) {
    if (isFile(response)) {
      if (isShareable(response.headers) && !record.visitor?.reply.isPrivate()) record.left = 'shareable';
      else if (!record.visitor?.usedId()) record.left = 'withoutId';
    } else if ((await isStillStreaming(response)) && !record.flags) {
      const visitor = visitorOf(request, record, {});
      visitor.reply.makePrivate();
      if (!visitor.needsIdCookie) return;
      await storeIdIfUsed(options, request, visitor);
      if (!visitor.usedId()) record.left = 'withoutId';
    }
  }

  const handle = (incoming: Request, handler: Parameters<FlagServer['handle']>[1], url?: URL) =>
    host().requests.follow(checkRequest(incoming), async (request, record) => {
      record.url ??= url?.href;
      const redirect = intercept(request);
      if (redirect) return redirect;
      const response = await handler(request);
      // An upgrade or a network error cannot be copied.
      if (response.status < 200 || isReactRouterBuild()) return response;
      if (!record.flags) await prepareForLateRead(request, record, response);
      if (!record.visitor?.reply.isPrivate()) return response;
      // A response's headers may be immutable, and a handler may return one object to everybody.
      const copy = new Response(response.body, response);
      record.visitor.reply.applyTo(copy.headers);
      return copy;
    });

  return {
    open,
    intercept,
    forward,
    answerVisitor,
    forRequest: (request, asked) => whenReady(open(request, asked)),
    openPrerender: (page) => host().prerender(page),
    prerender: (page) => whenReady(host().prerender(page)),
    applyTo: (request, headers, asked = {}) => recordOf(request, asked).visitor?.reply.applyTo(headers),
    identify(request, asked = {}) {
      const { useId, cookiesToHandOn, reply } = visitorOf(request, recordOf(request, asked), asked);
      reply.makePrivate();
      return { anonymousId: useId(), cookies: cookiesToHandOn(), setCookies: reply.setCookies };
    },
    handle: (request, handler) => handle(request, handler),
    middleware: ({ request, url }, next) => handle(request, () => next(), url),
    get client() {
      return host().open();
    },
    close: () => host().close(),
  };
}
