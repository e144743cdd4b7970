import { createFlags } from 'halyard-flags/vue';
import { defineNuxtPlugin } from 'nuxt/app';
import { payloadSlot } from './contract';
import { getFlags } from './getFlags';

export default defineNuxtPlugin({
  name: 'halyard',
  enforce: 'pre',
  async setup(app) {
    const { event } = app.ssrContext!;
    const flags = await getFlags(event);
    app.vueApp.use(createFlags(flags));
    payloadSlot(app).halyard = flags.forPage([]);
    app.hook('app:rendered', async () => {
      // Only now does the reader know what the page shows.
      payloadSlot(app).halyard = flags.forPage();
      // Asking again keeps the response private, whatever header the page has set since.
      if (flags.anonymousId) await getFlags(event);
    });
  },
});
