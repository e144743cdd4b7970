/** @jest-environment jsdom */
import { flushPromises, mount } from '@vue/test-utils';
import { createFlags, useFeatureValue } from 'halyard-flags/vue';
import { createPinia, defineStore } from 'pinia';
import { createApp, effectScope, h, ref, watch } from 'vue';
import { local, subscriptions, trial } from './support';

const useCheckout = defineStore('checkout', () => ({
  cta: useFeatureValue('cta', ''),
  unread: useFeatureValue('unread', ''),
}));

test('an effect scope follows a flag with no component, until it stops', async () => {
  const { client, update, exposures } = local({ cta: trial('a') });
  const scope = effectScope();
  const seen: string[] = [];
  const follow = () => watch(useFeatureValue('cta', ''), (value) => seen.push(value), { immediate: true });
  createApp({})
    .use(createFlags(client))
    .runWithContext(() => scope.run(follow));
  await flushPromises();
  update({ cta: trial('b') });
  await flushPromises();
  expect(seen).toEqual(['a', 'b']);
  expect(exposures).toEqual(['u1 a', 'u1 b']);
  scope.stop();
  expect(subscriptions(client)).toBe(0);
});

test('a Pinia store outlives the component that made it, and exposes only what is read', async () => {
  const other = { defaultValue: '', rules: [{ key: 'other', variations: ['x', 'y'] }] };
  const { client, update, exposures } = local({ cta: trial('a'), unread: other });
  const visit = ref(0);
  const Button = {
    setup() {
      const store = useCheckout();
      return () => h('p', store.cta);
    },
  };
  const plugins = [createFlags(client), createPinia()];
  const page = mount({ render: () => h(Button, { key: visit.value }) }, { global: { plugins } });
  await flushPromises();
  visit.value++;
  await flushPromises();
  update({ cta: trial('b'), unread: other });
  await flushPromises();
  expect(page.text()).toBe('b');
  expect(exposures).toEqual(['u1 a', 'u1 b']);
  useCheckout().$dispose();
  expect(subscriptions(client)).toBe(0);
  page.unmount();
});

test('a scope that stops before the next render counts nothing', async () => {
  const { client, exposures } = local({ cta: trial('a') });
  const scope = effectScope();
  const app = createApp({}).use(createFlags(client));
  expect(app.runWithContext(() => scope.run(() => useFeatureValue('cta', '').value))).toBe('a');
  scope.stop();
  await flushPromises();
  expect(exposures).toEqual([]);
});
