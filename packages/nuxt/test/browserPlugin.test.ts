/** @jest-environment jsdom */
import { cookieStore, localFlags } from 'halyard-flags';
import { createApp, nextTick, ref } from 'vue';
import plugin from '../src/runtime/browserPlugin';
import type { AppFlags } from '../src/runtime/contract';

// Nuxt makes these modules as it builds. The packaging tests run the real ones.
jest.mock('#halyard/config', () => () => ({ backend: localFlags({ banner: true }) }), { virtual: true });
jest.mock('#halyard/settings', () => ({ serverKnowsUser: true }), { virtual: true });
jest.mock(
  'nuxt/app',
  () => ({ defineNuxtPlugin: ({ setup }) => setup, useRuntimeConfig: () => ({ app: { baseURL: '/' } }) }),
  { virtual: true },
);

/** Opens a page that names nobody, in an app whose state says that nobody is signed in. */
async function openSharedPage() {
  const replies: ((response: object) => void)[] = [];
  globalThis.fetch = (() => new Promise((resolve) => replies.push(resolve))) as never;
  const app = { payload: {}, vueApp: createApp({}), hook() {}, halyard: {} as Required<AppFlags> };
  (plugin as unknown as (app: object) => void)(app);
  const user = ref<{ id: string } | null>(null);
  await app.halyard.follow(user);
  const { client } = app.halyard;
  // A read makes the browser's own id, if it is going to use one.
  void client.context.id;

  async function answer(page: object) {
    const headers = new Map([['x-halyard-visitor', '1']]);
    replies.at(-1)!({ ok: true, status: 200, headers, json: async () => page });
    await new Promise((resolve) => setTimeout(resolve));
    await client.ready();
  }
  return { client, user, answer, fail: () => replies.at(-1)!({ ok: false, status: 502, headers: new Map() }) };
}

beforeEach(() => cookieStore().clear());
afterEach(() => jest.useRealTimers());

test("a new visitor on a shared page has the id that the server's answer stores", async () => {
  const { client, answer } = await openSharedPage();
  await answer({ context: { id: 'new' }, anonymousId: 'new' });
  expect([client.context.id, client.isOn('banner')]).toEqual(['new', true]);
});

test("the app's state outranks the user whom the server names", async () => {
  const { client, user, answer } = await openSharedPage();
  user.value = { id: 'bob' };
  await nextTick();
  await answer({ context: { id: 'ann' } });
  expect(client.context).toEqual({ id: 'bob' });
});

test('a logout does not wait for the server', async () => {
  const { client, user } = await openSharedPage();
  user.value = { id: 'bob' };
  await nextTick();
  user.value = null;
  await nextTick();
  expect(client.context).toEqual({ id: expect.stringMatching(/^[\da-f]{32}$/) });
});

test('a visitor gets flags although the request for them fails', async () => {
  jest.useFakeTimers();
  const { client, fail } = await openSharedPage();
  fail();
  await jest.advanceTimersByTimeAsync(100);
  expect([client.status, client.isOn('banner')]).toEqual(['ready', true]);
});

test('a visitor stays anonymous whomever the server names', async () => {
  const { client, answer } = await openSharedPage();
  await answer({ context: { id: 'ann' }, anonymousId: 'known' });
  expect(client.context).toEqual({ id: 'known' });
});
