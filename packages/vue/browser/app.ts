import type { FlagReader, Snapshot } from 'halyard-flags';
import { createFlags, FeatureFlag, useFeatureValue } from 'halyard-flags/vue';
import { createSSRApp, defineAsyncComponent, h, onMounted, ref } from 'vue';

const Checkout = {
  setup() {
    const notice = useFeatureValue('notice', 'no notice');
    const live = ref(false);
    onMounted(() => (live.value = true));
    const slots = {
      default: () => h('button', 'one-click'),
      fallback: () => h('a', 'classic'),
      initializing: () => h('i', 'loading'),
    };
    return () =>
      h('section', { 'data-live': live.value }, [
        h('p', notice.value),
        h(FeatureFlag, { flag: 'checkout', value: 'one-click' }, slots),
      ]);
  },
};

/** The same section twice; the second hydrates only once `late` has resolved. */
export function createPage(client: FlagReader, bootstrap: Snapshot, late: Promise<unknown>) {
  const Late = defineAsyncComponent(() => late.then(() => Checkout));
  return createSSRApp({ render: () => h('main', [h(Checkout), h(Late)]) }).use(createFlags(client, { bootstrap }));
}
