import { serializeSnapshot } from 'halyard-flags';
import { fromNode, type RequestFlags } from 'halyard-flags/server';
import { createFlags } from 'halyard-flags/vue';
import { defineNuxtPlugin } from 'nuxt/app';
import { toValue } from 'vue';
import { appSlot, eventSlot, payloadSlot, SHOWN_ATTRIBUTE } from './contract';

export default defineNuxtPlugin({
  name: 'halyard',
  enforce: 'pre',
  async setup(app) {
    const { event, head, islandContext } = app.ssrContext!;
    const { read, readFor, followSubrequests } = eventSlot(event).halyard!;
    let flags: RequestFlags;

    function provide(next: RequestFlags) {
      if (next === flags) return;
      flags = next;
      app.vueApp.use(createFlags(flags));
      payloadSlot(app).halyard = flags.forPage([]);
    }
    provide(await read(event));
    const withSubrequests = followSubrequests(event);
    appSlot(app).halyard = { follow: async (context) => provide(await readFor(event, await toValue(context))) };

    // Only now does the reader know what the page shows.
    app.hook('app:rendered', () => {
      // The page may have set a header of its own since, and not every host lets the engine have the last word.
      flags.applyTo(fromNode({ headers: {} }, event.node.res).responseHeaders);
      if (!islandContext) {
        const page = flags.forPage();
        payloadSlot(app).halyard = { ...page, bootstrap: withSubrequests(page.bootstrap) };
        return;
      }
      // A server component has no payload, but its head entries reach the document for as long as it is shown.
      const { shown } = flags.dehydrate(flags.keys());
      if (!shown?.length) return;
      const snapshot = { ...flags.dehydrate([]), shown };
      const script = { type: 'application/json', [SHOWN_ATTRIBUTE]: 'true', innerHTML: serializeSnapshot(snapshot) };
      head.push({ script: [script] });
    });
  },
});
