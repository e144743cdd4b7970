/** @jest-environment jsdom */
import { flushPromises } from '@vue/test-utils';
import { createFlags, flagGuard } from 'halyard-flags/vue';
import { createApp } from 'vue';
import { createMemoryHistory, createRouter } from 'vue-router';
import { manualBackend } from '../../../test-support/manualBackend';
import { connect, local, trial } from './support';

/** Starts at `/`, heads for the guarded `/beta`, and says where that ends. */
async function visit(guard) {
  const component = { render: () => null };
  const routes = [
    { path: '/', component },
    { path: '/plans', name: 'plans', component },
    { path: '/beta', component, beforeEnter: guard },
  ];
  const router = createRouter({ history: createMemoryHistory(), routes });
  await router.push('/');
  await router.push('/beta');
  return router.currentRoute.value.fullPath;
}

test.each([
  ['on', {}, '/beta'],
  ['off', {}, '/'],
  ['unknown', { redirect: '/plans' }, '/plans'],
  ['off', { redirect: { name: 'plans' } }, '/plans'],
  ['off', { redirect: (to) => ({ path: '/plans', query: { from: to.path } }) }, '/plans?from=/beta'],
  ['on', { value: 'other' }, '/'],
  ['off', { value: 0 }, '/beta'],
  ['unknown', { value: 0 }, '/'],
])('on the flag "%s" with %j ends at %s', async (key, options, path) => {
  expect(await visit(flagGuard(local({ on: 'yes', off: 0 }).client, key, options))).toBe(path);
});

test('waits for the flags, and fires the exposure', async () => {
  const backend = manualBackend();
  const { client, exposures } = connect({ backend });
  const path = visit(flagGuard(client, 'cta', { value: 'b' }));
  await flushPromises();
  backend.answer({ cta: trial('b') });
  expect(await path).toBe('/beta');
  expect(exposures).toEqual(['u1 b']);
});

test('waits for the backend to confirm cached flags, unless told not to', async () => {
  const backend = manualBackend();
  const { client } = connect({ backend });
  backend.answer({ beta: false }, { cached: true });
  const fresh = visit(flagGuard(client, 'beta'));
  expect(await visit(flagGuard(client, 'beta', { fresh: false }))).toBe('/');
  backend.answer({ beta: true });
  expect(await fresh).toBe('/beta');
});

test('refuses when the wait ends without flags', async () => {
  const { client } = connect({ backend: manualBackend(), timeout: 1, logger: { debug() {}, error() {} } });
  expect(await visit(flagGuard(client, 'beta', { redirect: '/plans' }))).toBe('/plans');
});

test("has the plugin's snapshot before the app mounts", async () => {
  const { client } = connect({ backend: manualBackend(), autoStart: false });
  createApp({}).use(createFlags(client, { bootstrap: local({ beta: true }).client.dehydrate() }));
  expect(await visit(flagGuard(client, 'beta'))).toBe('/beta');
});

test.each([
  ['with no flags', undefined, {}],
  ['for fresh flags', { beta: false }, { fresh: true }],
])('waiting %s starts a client that the app takes over when it mounts', async (_, cached, options) => {
  const backend = manualBackend();
  const { client } = connect({ backend, autoStart: false });
  if (cached) backend.answer(cached, { cached: true });
  const app = createApp({ render: () => null }).use(createFlags(client));
  const path = visit(flagGuard(client, 'beta', options));
  await flushPromises();
  expect(backend.calls).toEqual(['start']);
  backend.answer({ beta: true });
  expect(await path).toBe('/beta');

  app.mount(document.createElement('div'));
  await flushPromises();
  expect(backend.calls).toEqual(['start']);
  app.unmount();
  await flushPromises();
  expect(backend.calls).toEqual(['start', 'stop']);
});
