import shared from '#halyard/config';
import own from '#halyard/server-config';
import { equal, identifiersOf, type Context } from 'halyard-flags';
import {
  createFlagServer,
  fromNode,
  VISITOR_HEADER,
  type ExchangeOptions,
  type RequestFlags,
} from 'halyard-flags/server';
import type { H3Event } from 'h3';
import { defineNitroPlugin, getRouteRules, useRuntimeConfig } from 'nitropack/runtime';
import { eventSlot, type NitroFlags } from './contract';
import { optionsOf, type ServerFlagsOptions } from './define';
import { createSubrequests } from './subrequests';

/** Whether the build or a cache keeps this response for everybody, whatever its headers say. */
function isAlwaysShared(event: H3Event) {
  const { isr, prerender } = getRouteRules(event);
  return !!(import.meta.prerender || event.context.cache || isr || prerender);
}

/** Whether other visitors will get this same response: from the build, from Nitro's cache or from a CDN. */
function isForEverybody(event: H3Event) {
  const allowsSharing = ([name, value]: [string, string]) =>
    /cache-control$/i.test(name) && (/^(?!cache)/i.test(name) ? /max-age/i : /public|s-maxage/i).test(value);
  return isAlwaysShared(event) || Object.entries(getRouteRules(event).headers ?? {}).some(allowsSharing);
}

const namesUser = (context: unknown) =>
  !!context && identifiersOf(context as Record<string, unknown>, undefined).length > 0;

/** Nuxt hands out several views of one event, all with the same `context` object. */
function oncePerRequest(read: (event: H3Event) => Promise<RequestFlags>) {
  const readers = new WeakMap<object, Promise<RequestFlags>>();
  return (event: H3Event) => readers.get(event.context) ?? readers.set(event.context, read(event)).get(event.context)!;
}

export default defineNitroPlugin((nitro) => {
  const config = useRuntimeConfig();
  const inBrowser = optionsOf<ServerFlagsOptions>(shared, config);
  const onServer = own === shared ? {} : optionsOf<ServerFlagsOptions>(own, config);
  // An option that is `undefined` is one that was not given.
  const given = Object.entries(onServer).filter(([, value]) => value !== undefined);
  const { context, consent, ...options }: ServerFlagsOptions = { ...inBrowser, ...Object.fromEntries(given) };
  const server = createFlagServer({
    ...options,
    name: 'nuxt',
    browserBackend: options.backend === inBrowser.backend ? 'same' : 'other',
    // Each request brings its own, with the event. This one says that shared pages must wait for consent.
    consent: consent && (() => false),
  });
  const subrequests = createSubrequests();
  const isShared = (event: H3Event) => isForEverybody(event) || subrequests.isOfSharedPage(event);

  /** What the engine takes of an event. */
  function exchangeOf(event: H3Event, findUser = context): [Request, ExchangeOptions] {
    const { request, responseHeaders } = fromNode(event.node.req, event.node.res);
    return [
      request,
      {
        responseHeaders,
        // Spreading the visitor would read the id, which stores it.
        context: findUser && ((visitor) => findUser(Object.assign(visitor, { event }))),
        consent: consent && (() => consent(request, event)),
      },
    ];
  }

  const readShared = oncePerRequest((event) => server.prerender({ url: exchangeOf(event)[0].url }));

  const readOwn = oncePerRequest(async (event) => {
    const [request, exchange] = exchangeOf(event);
    const [flags, cookies] = await Promise.all([
      server.forRequest(request, exchange),
      server.forward(request, exchange),
    ]);
    // `useFetch`, islands and the error page make requests of their own, which must find a new visitor's id.
    event.headers.set('cookie', (event.node.req.headers.cookie = cookies));
    subrequests.add(request, flags);
    return flags;
  });

  const flags: NitroFlags = {
    // Server middleware may have read the visitor's own flags before the request reaches a cached handler.
    read: (event) => (isShared(event) ? readShared : readOwn)(event),

    async readFor(event, user) {
      const first = await flags.read(event);
      const isSameUser = user ? equal(user, first.context) : !onServer.context;
      // A page for a CDN whose state names a user is that user's, and must be private.
      const staysShared = isShared(event) && (isAlwaysShared(event) || !namesUser(user));
      if (isSameUser || staysShared) return first;
      const [request, exchange] = exchangeOf(
        event,
        (visitor) => (user as Context | null) ?? inBrowser.context?.(visitor),
      );
      return user === 'pending' ? server.prerender({ url: request.url }) : server.forRequest(request, exchange);
    },

    followSubrequests: (event) => (isShared(event) ? subrequests.share : subrequests.follow)(event),

    intercept(event) {
      const [request, exchange] = exchangeOf(event);
      // The redirect carries its own headers.
      return server.intercept(request, { ...exchange, responseHeaders: undefined });
    },

    answerVisitor(event) {
      const [request, exchange] = exchangeOf(event);
      request.headers.set(VISITOR_HEADER, '1');
      // A browser with a backend finds the values by itself, and for the page's real address.
      return server.answerVisitor(request, { ...exchange, keys: inBrowser.backend && [] })!;
    },
  };

  nitro.hooks.hook('request', (event) => void (eventSlot(event).halyard = flags));
  nitro.hooks.hook('afterResponse', subrequests.end);
  nitro.hooks.hook('error', (_, { event }) => subrequests.end(event));
  nitro.hooks.hook('close', server.close);
});
