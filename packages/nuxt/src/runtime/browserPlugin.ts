import definition from '#halyard/config';
import { serverKnowsUser } from '#halyard/settings';
import { anonymousId, cookieStore, type Context } from 'halyard-flags';
import { pageClient, type PageFlags } from 'halyard-flags/browser';
import { createFlags } from 'halyard-flags/vue';
import { defineNuxtPlugin, useRuntimeConfig } from 'nuxt/app';
import { appSlot, CONTEXT_ROUTE, payloadSlot } from './contract';
import { optionsOf, type FlagsOptions } from './define';

const CONTEXT_TIMEOUT = 10_000;

export default defineNuxtPlugin({
  name: 'halyard',
  enforce: 'pre',
  setup(app) {
    const config = useRuntimeConfig();
    const options = { ...optionsOf<FlagsOptions>(definition, config), name: 'nuxt' };

    /** The server gets the page's query too, which may hold an override link. */
    async function askServer() {
      const url = config.app.baseURL.replace(/\/$/, '') + CONTEXT_ROUTE + location.search;
      const response = await fetch(url, { signal: AbortSignal.timeout(CONTEXT_TIMEOUT) });
      const answer = response.ok ? ((await response.json()) as PageFlags) : undefined;
      if (!answer?.context) throw new Error(`${CONTEXT_ROUTE} has named no user, with status ${response.status}.`);
      pageClient(options, answer);
      return answer.context;
    }

    /** Who the user is, where no page says so. */
    function findContext(): Context | PromiseLike<Context> {
      // Stored before the server is asked, so that requests which run side by side carry one id.
      const id = anonymousId({ storage: cookieStore(options.cookies) });
      const withoutServer = () => (options.context?.({ anonymousId: id }) as Context) ?? { id };
      if (!serverKnowsUser) return withoutServer();
      return askServer().catch((thrown: unknown) => {
        (options.logger ?? console).error('[halyard]', thrown);
        return withoutServer();
      });
    }

    const client = pageClient({ ...options, context: findContext }, payloadSlot(app).halyard);
    app.vueApp.use(createFlags(client));
    appSlot(app).halyard = { client, findContext };
  },
});
