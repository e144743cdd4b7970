import definition from '#halyard/config';
import { serverKnowsUser } from '#halyard/settings';
import { currentUser, hydrate, type ContextInput } from 'halyard-flags';
import { applyPage, fetchVisitor, pageClient, pageVisitor, providerProps, type PageFlags } from 'halyard-flags/browser';
import { createFlags, followContext } from 'halyard-flags/vue';
import { defineNuxtPlugin, useRuntimeConfig } from 'nuxt/app';
import { effectScope, ref, toValue, type EffectScope } from 'vue';
import { appSlot, CONTEXT_ROUTE, payloadSlot, type AppFlags } from './contract';
import { optionsOf, type FlagsOptions } from './define';
import { countIslands } from './islands';

/** One failure is common, and the next try mends it. */
const LOGGED_FAILURE = 3;

/** Stands in for the payload of a page that the browser renders alone. Only the server knows of consent. */
const UNKNOWN = { consent: 'pending' } as PageFlags;

export default defineNuxtPlugin({
  name: 'halyard',
  enforce: 'pre',
  setup(app) {
    const config = useRuntimeConfig();
    const given = optionsOf<FlagsOptions>(definition, config);
    const page = payloadSlot(app).halyard;
    const mustAsk = serverKnowsUser && !page?.context;
    const options = { ...given, name: 'nuxt' };
    let isOpening = mustAsk;
    const context: FlagsOptions['context'] = (visitor) => (isOpening ? 'pending' : given.context?.(visitor));
    const client = pageClient({ ...options, context }, page ?? (mustAsk ? UNKNOWN : undefined));
    isOpening = false;
    let asking: AbortController | undefined;
    /** Exists while the app's own state names the user. */
    let following: EffectScope | undefined;
    /** The server's first answer may store an id for a new visitor, so the browser must not use another before. */
    const awaitsId = ref(mustAsk);

    /** Asks until the server answers, and takes its word on consent and links. The page's query may hold a link. */
    async function askServer() {
      asking?.abort();
      const { signal } = (asking = new AbortController());
      let failures = 0;
      function onFailure(error: Error) {
        awaitsId.value = false;
        if (++failures === LOGGED_FAILURE) (given.logger ?? console).error('[halyard]', error);
      }
      const url = config.app.baseURL.replace(/\/$/, '') + CONTEXT_ROUTE + location.search;
      const answer = await fetchVisitor(url, { signal, onFailure });
      applyPage(options, answer);
      awaitsId.value = false;
      return answer;
    }

    /** Makes the server's answer the user, unless another has been named by then. */
    function takeUserFromServer(how?: { reset?: boolean | undefined }) {
      const named = client.setContext(
        askServer().then((answer) => {
          if (answer && !given.backend && currentUser(client) === awaited) hydrate(client, answer.bootstrap);
          // Without consent, or when it has just been given, this keeps the id that the page has used.
          return providerProps(options, answer).context;
        }),
        how,
      );
      const awaited = currentUser(client);
      return named;
    }

    async function refresh(how?: { reset?: boolean | undefined }) {
      if (following) return void (serverKnowsUser && askServer().catch(() => {}));
      const visitor = (): ContextInput => given.context?.(pageVisitor(options));
      await (serverKnowsUser ? takeUserFromServer(how) : client.setContext(visitor(), how));
    }

    const flags: AppFlags = {
      client,
      refresh: (how) => (flags.refreshing = refresh(how)),
      follow(source) {
        following?.stop();
        following = effectScope(true);
        let hasHadUser = false;
        function user() {
          const named = toValue(source);
          hasHadUser ||= !!named && named !== 'pending';
          // A logout never waits, since `'pending'` would keep the last user's values.
          return !named && !hasHadUser && awaitsId.value ? 'pending' : named;
        }
        // To the client, a first `null` says nothing against a user whom it has, or waits for.
        if (mustAsk && !user()) void client.setContext(null);
        following.run(() => followContext(client, user, app.vueApp));
        return Promise.resolve();
      },
    };

    if (mustAsk) void takeUserFromServer();
    app.vueApp.use(createFlags(client));
    appSlot(app).halyard = flags;
    app.hook('app:mounted', () => countIslands(client));
  },
});
