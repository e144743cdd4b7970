/**
 * @jest-environment jsdom
 * @jest-environment-options { "customExportConditions": ["node"] }
 */
import { enableAutoUnmount, flushPromises, mount } from '@vue/test-utils';
import { createFlags, FeatureFlag, useFeatureValue } from 'halyard-flags/vue';
import { walkthrough } from './walkthrough';

enableAutoUnmount(afterEach);

const Page = {
  components: { FeatureFlag },
  setup: () => ({ checkout: useFeatureValue('checkout', 'none') }),
  template: `<p><FeatureFlag flag="banner">on<template #fallback>off</template><template #initializing>loading</template>
    <template #reconciling>switching</template></FeatureFlag> {{ checkout }}</p>`,
};

walkthrough(async (client) => {
  const wrapper = mount(Page, { global: { plugins: [createFlags(client)] } });
  return { text: () => wrapper.text().replace(/\s+/g, ' '), act: async (change) => (change(), flushPromises()) };
});
