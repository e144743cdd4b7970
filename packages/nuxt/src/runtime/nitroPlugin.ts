import shared from '#halyard/config';
import own from '#halyard/server-config';
import { createFlagServer } from 'halyard-flags/server';
import { getRequestURL, type H3Event } from 'h3';
import { defineNitroPlugin, getRouteRules, useRuntimeConfig } from 'nitropack/runtime';
import { CONTEXT_ROUTE, eventSlot } from './contract';
import { optionsOf, type ServerFlagsOptions } from './define';
import { headersOf } from './responseHeaders';

/** Whether other visitors will get this same response: from the build, from Nitro's cache or from a CDN. */
function isForEverybody(event: H3Event) {
  if (import.meta.prerender || event.context.cache) return true;
  if (getRequestURL(event).pathname.endsWith(CONTEXT_ROUTE)) return false;
  const { isr, prerender, headers = {} } = getRouteRules(event);
  const allowsSharing = ([name, value]: [string, string]) =>
    /cache-control$/i.test(name) && (/^(?!cache)/i.test(name) ? /max-age/i : /public|s-maxage/i).test(value);
  return !!(isr || prerender) || Object.entries(headers).some(allowsSharing);
}

export default defineNitroPlugin((nitro) => {
  const config = useRuntimeConfig();
  const { context, ...options } = {
    ...optionsOf<ServerFlagsOptions>(shared, config),
    ...(own !== shared && optionsOf<ServerFlagsOptions>(own, config)),
  };
  const server = createFlagServer({ ...options, name: 'nuxt' });

  function read(event: H3Event) {
    const url = getRequestURL(event).href;
    if (isForEverybody(event)) return server.prerender({ url });
    const request = new Request(url, { headers: event.headers });
    // Nuxt hands out several views of one event, all with this same object.
    const scope = event.context;
    // `useFetch`, islands and the error page make requests of their own, which must find a new visitor's id.
    const { cookies } = server.identify(request, { scope });
    event.headers.set('cookie', (event.node.req.headers.cookie = cookies));
    return server.forRequest(request, {
      scope,
      context: context && (({ anonymousId }) => context({ event, anonymousId })),
      responseHeaders: headersOf(event.node.res),
    });
  }

  nitro.hooks.hook('request', (event) => void (eventSlot(event).halyard = read));
  nitro.hooks.hook('close', server.close);
});
