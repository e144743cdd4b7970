import { createFlags, FeatureFlag, useFeatureValue } from 'halyard-flags/vue';
import { createApp, h } from 'vue';
import { openClient } from './flags';

// @ts-expect-error -- no such flag
export const misspelt = () => useFeatureValue('greting', 'none');

createApp({
  setup() {
    const greeting = useFeatureValue('greeting', 'none');
    return () => h(FeatureFlag, { flag: 'banner' }, () => h('h1', greeting.value));
  },
})
  .use(createFlags(openClient()))
  .mount('#app');
