/** @jest-environment jsdom */
import { flushPromises, mount } from '@vue/test-utils';
import { createFlags, piniaFlags } from 'halyard-flags/vue';
import { createPinia, defineStore } from 'pinia';
import { createSSRApp, h, ref, Suspense } from 'vue';
import { manualBackend } from '../../../test-support/manualBackend';
import { connect, local, subscriptions, trial } from './support';

const mountWith = (client, component, ...plugins) =>
  mount(component, { global: { plugins: [...plugins, createFlags(client)] } });

test('a template and a computed option follow their flags, and no others', async () => {
  const { client, update } = local({ on: true, seats: 2, other: 1 });
  const updated = jest.fn();
  const wrapper = mountWith(client, {
    template: `<p>{{ $flags.isOn('on') }} {{ $flags.isOff('on') }} {{ seats }} {{ $flags.status }} {{ $flags.getFeature('on').source }}</p>`,
    computed: {
      seats() {
        return this.$flags.getValue('seats', 0);
      },
    },
    updated,
  });
  expect(wrapper.text()).toBe('true false 2 ready defaultValue');
  update({ on: true, seats: 2, other: 2 });
  await flushPromises();
  expect(updated).not.toHaveBeenCalled();
  update({ on: false, seats: 3 });
  await flushPromises();
  expect(wrapper.text()).toBe('false true 3 ready defaultValue');
  wrapper.unmount();
  expect(subscriptions(client)).toBe(0);
});

test('an exposure fires for each user while the template reads the flag, and for none after', async () => {
  const { client, exposures } = local({ cta: trial('b') });
  const shown = ref(true);
  mountWith(client, { template: `<p>{{ shown && $flags.getValue('cta', '') }}</p>`, setup: () => ({ shown }) });
  for (const step of [
    () => {},
    () => client.setContext({ id: 'u2' }),
    () => (shown.value = false),
    () => client.setContext({ id: 'u3' }),
  ]) {
    step();
    await flushPromises();
  }
  expect(exposures).toEqual(['u1 b', 'u2 b']);
});

test('a render under a pending Suspense fires none until that has resolved', async () => {
  const { client, exposures } = local({ cta: trial('b') });
  let resolve;
  const [Reader, Slow] = [
    { template: `{{ $flags.getValue('cta', '') }}` },
    { setup: () => new Promise((given) => (resolve = given)) },
  ];
  mountWith(client, { render: () => h(Suspense, () => h('div', [h(Reader), h(Slow)])) });
  await flushPromises();
  expect(exposures).toEqual([]);
  resolve(() => null);
  await flushPromises();
  expect(exposures).toEqual(['u1 b']);
});

test("an option store's getter follows its flag, and the flags are no state", async () => {
  const { client, update, exposures } = local({ cta: trial('a') });
  const useCheckout = defineStore('checkout', {
    state: () => ({ items: 0 }),
    getters: {
      cta() {
        return this.$flags.getValue('cta', '');
      },
    },
  });
  const pinia = createPinia().use(piniaFlags);
  const wrapper = mountWith(client, { render: () => useCheckout().cta }, pinia);
  await flushPromises();
  update({ cta: trial('b') });
  await flushPromises();
  expect([wrapper.text(), exposures, pinia.state.value]).toEqual(['b', ['u1 a', 'u1 b'], { checkout: { items: 0 } }]);
});

test("hydration has the server's value, and newer flags follow", async () => {
  const backend = manualBackend();
  const { client } = connect({ backend, bootstrap: local({ theme: 'server' }).client.dehydrate() });
  backend.answer({ theme: 'newer' });
  const container = Object.assign(document.createElement('div'), { innerHTML: '<p>server</p>' });
  createSSRApp({ template: `<p>{{ $flags.getValue('theme', '') }}</p>` }).use(createFlags(client)).mount(container);
  await flushPromises();
  expect(container.textContent).toBe('newer');
});
