// What the module's parts know of each other. Nitro, the Vue app on the server and the browser's app are bundled apart.
import type { Context, ContextInput, FlagClient, Snapshot } from 'halyard-flags';
import type { PageFlags, RequestFlags } from 'halyard-flags/server';
import type { H3Event } from 'h3';
import type { NuxtApp } from 'nuxt/app';
import type { MaybeRefOrGetter } from 'vue';

/** Tells a browser who its user is, where the page could not. */
export const CONTEXT_ROUTE = '/_halyard/context';

/** Marks the script in which a server component lists the experiments that it shows. */
export const SHOWN_ATTRIBUTE = 'data-halyard-shown';

/** What Nitro's plugin does for a request. */
export interface NitroFlags {
  /** The flags of the user whom the server's `context` names. */
  read(event: H3Event): Promise<RequestFlags>;
  /** The flags of the user whom the Vue app names. */
  readFor(event: H3Event, user: Context | null | undefined | 'pending'): Promise<RequestFlags>;
  /** Returns a function that adds to a page's snapshot what the page's own requests have counted. */
  followSubrequests(event: H3Event): (snapshot: Snapshot) => Snapshot;
  intercept(event: H3Event): Response | undefined;
  answerVisitor(event: H3Event): Promise<Response>;
}

/** Nitro's plugin puts this into each event's context. */
export const eventSlot = (event: H3Event) => event.context as { halyard?: NitroFlags };

/** The page's part of Nuxt's payload. */
export const payloadSlot = (app: NuxtApp) => app.payload as { halyard?: PageFlags };

/** What the plugin of each side does for the Vue app. */
export interface AppFlags {
  /** Makes the app's own state say who the user is. */
  follow(context: MaybeRefOrGetter<ContextInput>): Promise<void>;
  /** The rest is the browser's alone. */
  client?: FlagClient;
  refresh?(options?: { reset?: boolean | undefined }): Promise<void>;
  /** The last `refresh`. It resolves within the client's `timeout`. */
  refreshing?: Promise<void>;
}

/** The plugins put this on the app. */
export const appSlot = (app: NuxtApp) => app as { halyard?: AppFlags };
