// What the module's parts know of each other. Nitro, the Vue app on the server and the browser's app are bundled apart.
import type { Context, FlagClient } from 'halyard-flags';
import type { PageFlags, RequestFlags } from 'halyard-flags/server';
import type { H3Event } from 'h3';
import type { NuxtApp } from 'nuxt/app';

/** Tells a browser who its user is, where the page could not. */
export const CONTEXT_ROUTE = '/_halyard/context';

/** Nitro's plugin puts this into each event's context. */
export const eventSlot = (event: H3Event) => event.context as { halyard?: (event: H3Event) => Promise<RequestFlags> };

/** The page's part of Nuxt's payload. */
export const payloadSlot = (app: NuxtApp) => app.payload as { halyard?: PageFlags };

/** The browser's plugin puts this on the app. */
export const appSlot = (app: NuxtApp) =>
  app as { halyard?: { client: FlagClient; findContext(): Context | PromiseLike<Context> } };
