/** @jest-environment jsdom */
import { flushPromises } from '@vue/test-utils';
import { createFlags, useFeatureValue } from 'halyard-flags/vue';
import { createPinia, defineStore } from 'pinia';
import { createApp, effectScope, reactive, ref } from 'vue';
import { manualBackend } from '../../../test-support/manualBackend';
import { connect, local } from './support';

const forAnn = { defaultValue: false, rules: [{ condition: { id: 'ann' }, force: true }] };

test("the context may be a store's user, who is signed in already", async () => {
  const useSession = defineStore('session', { state: () => ({ user: { id: 'ann' } }) });
  const { client } = local({}, { context: undefined });
  createApp({})
    .use(createPinia())
    .use(createFlags(client, { context: () => useSession().user }));
  expect(client.context).toEqual({ id: 'ann' });
  useSession().user = null;
  await flushPromises();
  expect(client.context).toEqual({ id: expect.stringMatching(/^[0-9a-f]{32}$/) });
});

test('a change in place is followed, until the app unmounts', async () => {
  const user = reactive({ id: 'ann', roles: ['admin'] });
  const { client } = local({});
  const app = createApp({ render: () => null }).use(createFlags(client, { context: user }));
  app.mount(document.createElement('div'));
  user.roles.pop();
  await flushPromises();
  app.unmount();
  user.id = 'bob';
  await flushPromises();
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

test('a user who is changed field by field reaches the backend whole', async () => {
  const contexts = [];
  const { client } = connect({
    backend: { connect: () => ({ setContext: (next) => contexts.push(next) }) },
    context: 'pending',
  });
  const user = reactive({ id: 'ann', email: 'ann@example.com' });
  createApp({}).use(createFlags(client, { context: user }));
  Object.assign(user, { id: 'bob', email: 'bob@example.com' });
  await flushPromises();
  expect(contexts).toEqual(['ann', 'bob'].map((id) => ({ id, email: `${id}@example.com` })));
});

test('no ref, direct read or event is behind the user, also within the tick', () => {
  const { client } = local({ admin: forAnn });
  const user = ref({ id: 'ann' });
  const app = createApp({}).use(createFlags(client, { context: user }));
  const admin = app.runWithContext(() => effectScope().run(() => useFeatureValue('admin', false)));
  const tracked = [];
  client.on('track', ({ context }) => tracked.push(context.id));
  const steps = [
    () => admin.value,
    () => admin.value,
    () => client.isOn('admin'),
    () => (client.track('open'), tracked[0]),
  ];
  expect(steps.map((step, index) => ((user.value = { id: index % 2 ? 'bob' : 'ann' }), step()))).toEqual([
    true,
    false,
    true,
    'bob',
  ]);
});

test("a getter that throws is the client's error, and the last user's flags go", async () => {
  const { client } = local({ admin: forAnn }, { logger: { debug() {}, error() {} } });
  const user = ref({ id: 'ann' });
  createApp({}).use(createFlags(client, { context: () => ({ id: user.value.id }) }));
  user.value = null;
  await flushPromises();
  expect([client.isOn('admin'), client.error.message]).toEqual([false, expect.stringContaining('No usable context')]);
});
