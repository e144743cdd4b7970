/** @jest-environment jsdom */
import { flushPromises } from '@vue/test-utils';
import { createFlags, FeatureFlag, provideFlags, useFeatureValue, useFlagStatus } from 'halyard-flags/vue';
import { createPinia, defineStore } from 'pinia';
import { createSSRApp, defineAsyncComponent, h, ref, Suspense } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { manualBackend } from '../../../test-support/manualBackend';
import { connect, local, subscriptions, trial } from './support';

const Cta = {
  setup() {
    const [cta, status] = [useFeatureValue('cta', 'none'), useFlagStatus()];
    const slots = { default: () => h('b', 'B'), fallback: () => h('i', 'other'), initializing: () => h('u', 'wait') };
    return () => h('p', [`${cta.value} ${status.value} `, h(FeatureFlag, { flag: 'cta', value: 'b' }, slots)]);
  },
};

/** Renders on a server where the user has variation `b`, and returns what reaches the browser. */
async function serve(root, ...plugins) {
  const { client, exposures } = local({ cta: trial('b') });
  const reader = client.forContext({ id: 'u1' });
  const container = document.createElement('div');
  container.innerHTML = await renderToString(appOf(root, createFlags(reader), ...plugins));
  expect([exposures, subscriptions(reader)]).toEqual([[], 0]);
  return { container, bootstrap: reader.dehydrate() };
}

const appOf = (root, ...plugins) => plugins.reduce((app, plugin) => app.use(plugin), createSSRApp(root));

describe.each(['the client', 'the plugin'])('with the snapshot given to %s', (to) => {
  function browser(bootstrap, backend) {
    const { client, exposures } = connect({ backend, bootstrap: to === 'the client' ? bootstrap : undefined });
    return { exposures, plugin: createFlags(client, to === 'the plugin' ? { bootstrap } : undefined) };
  }

  test('and no backend, the page hydrates and fires one exposure', async () => {
    const { container, bootstrap } = await serve(Cta);
    const { plugin, exposures } = browser(bootstrap, undefined);
    appOf(Cta, plugin).mount(container);
    await flushPromises();
    expect(container.textContent).toBe('b ready B');
    expect(exposures).toEqual(['u1 b']);
  });

  test('a cache that disagrees is never shown, and newer flags follow', async () => {
    const { container, bootstrap } = await serve(Cta);
    const backend = manualBackend();
    const { plugin, exposures } = browser(bootstrap, backend);
    backend.answer({ cta: trial('a') }, { cached: true });
    appOf(Cta, plugin).mount(container);
    await flushPromises();
    expect(container.textContent).toBe('b ready B');
    backend.answer({ cta: 'new' });
    await flushPromises();
    expect(container.textContent).toBe('new ready other');
    expect(exposures).toEqual(['u1 b']);
  });

  test.each([
    ['an async component', (loaded) => defineAsyncComponent(() => loaded.then(() => Cta))],
    [
      'a component under <Suspense>',
      (loaded) => {
        const Slow = { setup: () => loaded.then(() => () => h(Cta)) };
        return () => h(Suspense, () => h(Slow));
      },
    ],
  ])('%s that hydrates after the flags have changed agrees with the server first', async (_, create) => {
    const rootOf = (loaded) => {
      const Late = create(loaded);
      return { render: () => h('main', [h(Late)]) };
    };
    const { container, bootstrap } = await serve(rootOf(Promise.resolve()));
    const backend = manualBackend();
    const { plugin, exposures } = browser(bootstrap, backend);
    let load;
    appOf(rootOf(new Promise((resolve) => (load = resolve))), plugin).mount(container);
    backend.answer({ cta: trial('a') });
    await flushPromises();
    expect(container.textContent).toBe('b ready B');
    load();
    await flushPromises();
    expect(container.textContent).toBe('a ready other');
    expect(exposures).toEqual(['u1 b', 'u1 a']);
  });

  test.each(['in a component', 'before mounting'])('a store made %s agrees with the server first', async (when) => {
    const useStore = defineStore('store', () => ({ cta: useFeatureValue('cta', 'none') }));
    const Root = { setup: () => ({ store: useStore() }), render: ({ store }) => h('p', store.cta) };
    const { container, bootstrap } = await serve(Root, createPinia());
    const backend = manualBackend();
    const pinia = createPinia();
    const app = appOf(Root, browser(bootstrap, backend).plugin, pinia);
    backend.answer({ cta: 'new' });
    if (when === 'before mounting') void useStore(pinia).cta;
    app.mount(container);
    expect(container.textContent).toBe('b');
    await flushPromises();
    expect(container.textContent).toBe('new');
  });
});

test('a page rendered without flags hydrates as loading, and then shows the cache', async () => {
  const container = document.createElement('div');
  const server = connect({ backend: manualBackend(), autoStart: false });
  container.innerHTML = await renderToString(appOf(Cta, createFlags(server.client)));
  const backend = manualBackend();
  const { client } = connect({ backend });
  backend.answer({ cta: 'b' }, { cached: true });
  appOf(Cta, createFlags(client)).mount(container);
  expect(container.textContent).toBe('none initializing wait');
  await flushPromises();
  expect(container.textContent).toBe('b stale B');
});

test('`provideFlags` hydrates from its snapshot, and applies the next one', async () => {
  const { container, bootstrap } = await serve(Cta);
  const { client, exposures } = connect({});
  const snapshot = ref(bootstrap);
  const Root = {
    setup() {
      provideFlags(client, { bootstrap: snapshot });
      return () => h(Cta);
    },
  };
  appOf(Root).mount(container);
  await flushPromises();
  expect(exposures).toEqual(['u1 b']);
  snapshot.value = local({ cta: trial('a') }).client.dehydrate();
  await flushPromises();
  expect(container.textContent).toBe('a ready other');
  expect(exposures).toEqual(['u1 b', 'u1 a']);
});
