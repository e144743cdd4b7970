import { createFlags, FeatureFlag, flagGuard, useFeature, useFeatureValue, useFlagClient } from 'halyard-flags/vue';
import { createPinia, defineStore } from 'pinia';
import { createSSRApp, ref, h } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { manualBackend } from '../../../test-support/manualBackend';
import { connect, local, subscriptions, trial } from './support';

const Page = {
  async setup() {
    const client = useFlagClient();
    const name = useFeatureValue('name', 'loading');
    const first = name.value;
    await client.ready();
    return () => h('p', [`${first} ${name.value} `, h(FeatureFlag, { flag: 'cta', value: 'b' }, () => 'B')]);
  },
};
const text = async (app) => (await renderToString(app)).replace(/<.*?>/g, '');

test('interleaved requests each render their own user, with the flags that they waited for', async () => {
  const backend = manualBackend();
  const { client, exposures } = connect({ backend });
  const ids = Array.from({ length: 20 }, (_, index) => `u${index}`);
  const readers = ids.map((id) => client.forContext({ id }));
  const pages = Promise.all(readers.map((reader) => text(createSSRApp(Page).use(createFlags(reader)))));
  backend.answer({ cta: trial('b'), name: { rules: ids.map((id) => ({ condition: { id }, force: id })) } });
  expect(await pages).toEqual(ids.map((id) => `loading ${id} B`));
  expect(readers.map(subscriptions)).toEqual(ids.map(() => 0));
  expect(exposures).toEqual([]);
});

test('rendering starts no client, subscribes to nothing and stores no assignment', async () => {
  const backend = manualBackend();
  const stickyBuckets = { getAssignments: () => null, saveAssignments: jest.fn() };
  const { client, exposures } = connect({ backend, stickyBuckets, autoStart: false });
  backend.answer({ name: 'x', cta: trial('b') });
  expect(await text(createSSRApp(Page).use(createFlags(client)))).toBe('x x B');
  expect([backend.calls, exposures, subscriptions(client)]).toEqual([[], [], 0]);
  expect(stickyBuckets.saveAssignments).not.toHaveBeenCalled();
});

test('a store made before rendering subscribes to nothing, and keeps flags out of the state for the page', async () => {
  const { client, exposures } = local({ cta: trial('b') });
  const pinia = createPinia();
  const useStore = defineStore('store', () => ({ cta: useFeature('cta') }));
  const app = createSSRApp({ render: () => h('p', String(useStore().cta.value)) });
  app.use(createFlags(client)).use(pinia);
  useStore(pinia);
  expect(await text(app)).toBe('b');
  expect([exposures, subscriptions(client)]).toEqual([[], 0]);
  expect(pinia.state.value).toEqual({ store: {} });
});

test('a guard fires the exposure only of a user whose browser will not run it', async () => {
  const { client, exposures } = local({ cta: trial('b') });
  expect(await flagGuard(client.forContext({ id: 'passes' }), 'cta', { value: 'b' })({})).toBe(true);
  expect(await flagGuard(client.forContext({ id: 'refused' }), 'cta', { value: 'a' })({})).toBe(false);
  expect(exposures).toEqual(['refused b']);
});

test("a ref's first value is for this request only, in composables and `$flags`", async () => {
  const who = { defaultValue: 'visitor', rules: [{ condition: { id: 'ann' }, force: 'ann' }] };
  const { client } = local({ who }, { context: undefined });
  const App = {
    template: `{{ who }} {{ $flags.getValue('who', '') }}`,
    setup: () => ({ who: useFeatureValue('who', '') }),
  };
  const render = (user) => renderToString(createSSRApp(App).use(createFlags(client, { context: ref(user) })));
  expect(await Promise.all([{ id: 'ann' }, null].map(render))).toEqual(['ann ann', 'visitor visitor']);
  expect([client.getValue('who', ''), subscriptions(client)]).toEqual(['visitor', 0]);
});
