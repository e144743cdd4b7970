/** @jest-environment jsdom */
import { flushPromises } from '@vue/test-utils';
import { createFlags, useFeatureValue } from 'halyard-flags/vue';
import { createPinia, defineStore } from 'pinia';
import { createApp, reactive } from 'vue';
import { manualBackend } from '../../../test-support/manualBackend';
import { connect, local } from './support';

test("the context may be a store's user, who is signed in already", () => {
  const useSession = defineStore('session', { state: () => ({ user: { id: 'ann' } }) });
  const { client } = local({}, { context: undefined });
  createApp({})
    .use(createPinia())
    .use(createFlags(client, { context: () => useSession().user }));
  expect(client.context).toEqual({ id: 'ann' });
  useSession().user = null;
  expect(client.context).toEqual({ id: expect.stringMatching(/^[0-9a-f]{32}$/) });
});

test('a change in place is followed, until the app unmounts', () => {
  const user = reactive({ id: 'ann', roles: ['admin'] });
  const { client } = local({});
  const app = createApp({ render: () => null }).use(createFlags(client, { context: user }));
  app.mount(document.createElement('div'));
  user.roles.pop();
  app.unmount();
  user.id = 'bob';
  expect(client.context).toEqual({ id: 'ann', roles: [] });
});

test('a cached value that crashes the first render is asked for again', async () => {
  const backend = manualBackend();
  const { client } = connect({ backend, autoStart: false });
  backend.answer({ layout: { columns: null } }, { cached: true });
  const app = createApp({ setup: () => useFeatureValue('layout', { columns: [] }).value.columns.join() });
  app.config.warnHandler = () => {};
  expect(() => app.use(createFlags(client)).mount(document.createElement('div'))).toThrow(TypeError);
  await flushPromises();
  expect(backend.calls).toEqual(['start']);
  backend.answer({ layout: { columns: [] } });
  expect(backend.calls).toEqual(['start', 'stop']);
});
