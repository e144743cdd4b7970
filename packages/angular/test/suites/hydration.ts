import {
  APP_BOOTSTRAP_LISTENER,
  createEnvironmentInjector,
  EnvironmentInjector,
  inject,
  makeStateKey,
  signal,
  TransferState,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FeatureFlagService, injectFeatureValue, provideFlags } from 'halyard-flags/angular';
import { take } from 'rxjs';
import shownSnapshot from '../../../vue/test/fixtures/snapshot-shown.v1.json';
import { local, manual, trial } from '../clients';
import { act, provide, render } from '../setup';

/** Starts an app in a page that a server has rendered from these flags. */
function provideAfterServer(config, flags, userFlags = {}) {
  const state = new TransferState();
  state.set(makeStateKey('halyard:snapshot'), local(flags).client.dehydrate());
  state.set(makeStateKey('halyard:snapshot:user'), local(userFlags).client.dehydrate());
  provide(config, { provide: TransferState, useValue: state });
}

/** Renders a reader, and records each value that it goes through. */
async function renderReader(options?) {
  const values = new Set();
  await render('{{ values.add(cta()) && "" }}', () => ({ values, cta: injectFeatureValue('cta', '', options) }));
  return values;
}

describe('after a server render', () => {
  test("the server's flags beat the cache, until the backend answers", async () => {
    const { client, backend, exposures } = manual({ autoStart: false });
    backend.answer({ cta: 'cached' }, { cached: true });
    provideAfterServer({ client, context: { id: 'u1', plan: 'pro' } }, { cta: trial });
    const values = await renderReader();
    expect([[...values], exposures, backend.calls]).toEqual([['b'], ['u1 b'], ['start']]);
    await act(() => backend.answer({ cta: trial }));
    await act(() => backend.answer({ cta: 'newer' }));
    expect([[...values], exposures]).toEqual([['b', 'newer'], ['u1 b']]);
  });

  test('each domain has its own snapshot', async () => {
    const { client } = manual();
    provideAfterServer({ client: local({}).client, domains: { user: client } }, { cta: 'main' }, { cta: 'user' });
    expect([...(await renderReader({ domain: 'user' }))]).toEqual(['user']);
    await client.close();
  });

  test("newer flags follow the first render, and the server's variation fires no exposure", async () => {
    const { client, exposures } = local({ cta: 'newer' });
    provideAfterServer({ client }, { cta: trial });
    expect([[...(await renderReader())], exposures]).toEqual([['b', 'newer'], []]);
  });

  test.each([
    ['a signal', () => injectFeatureValue('cta', '')()],
    ['an observable', () => inject(FeatureFlagService).getStringDetails('cta', '').pipe(take(1)).subscribe()],
  ])('code that reads %s once fires the exposure, though the live flags are there already', async (_, read) => {
    const { client, exposures } = local({ cta: trial });
    provideAfterServer({ client }, { cta: trial });
    await render('', () => void read());
    expect(exposures).toEqual(['u1 b']);
  });

  test.each([
    ['the app is stable', () => TestBed.inject(APP_BOOTSTRAP_LISTENER).forEach((listener) => listener())],
    ['the user has changed', (client) => client.setContext({ id: 'u2' })],
  ])('a new reader never has the snapshot once %s', async (_, end) => {
    const { client } = local({ cta: 'newer' });
    provideAfterServer({ client }, { cta: 'older' });
    await render('');
    await act(() => end(client));
    expect([...(await renderReader())]).toEqual(['newer']);
  });

  test('a changed key has its live value', async () => {
    provideAfterServer({ client: local({ b: 'newer' }).client }, { b: 'older' });
    const [key, values] = [signal('a'), new Set()];
    await render('{{ values.add(value()) && "" }}', () => ({ values, value: injectFeatureValue(key, '') }));
    await act(() => key.set('b'));
    expect([...values]).toEqual(['', 'newer']);
  });

  test('what the server showed is counted though nothing hydrates', async () => {
    const { client, exposures } = manual();
    const state = new TransferState();
    state.set(makeStateKey('halyard:snapshot'), shownSnapshot);
    provide({ client }, { provide: TransferState, useValue: state });
    await render('');
    await act(() => {});
    expect(exposures).toEqual(['u1 b', 'u1 y', 'u1 b']);
    await client.close();
  });

  test('routes with equal paths each take their own snapshot', async () => {
    provideAfterServer({ client: local({}).client }, {});
    const clients = [manual().client, manual().client];
    const values = clients.map((client, index) => {
      const snapshot = local({ cta: `route ${index}` }).client.dehydrate();
      TestBed.inject(TransferState).set(makeStateKey(`halyard:snapshot@${index + 1}/own`), snapshot);
      const parent = TestBed.inject(EnvironmentInjector);
      const injector = createEnvironmentInjector([provideFlags({ client })], parent, 'Route: own');
      return injectFeatureValue('cta', 'loading', { injector })();
    });
    expect(values).toEqual(['route 0', 'route 1']);
    for (const client of clients) await client.close();
  });

  test("a route's own client does not take the app's snapshot", async () => {
    const { client } = manual();
    provideAfterServer({ client: local({}).client }, { cta: 'of the app' });
    const injector = createEnvironmentInjector([provideFlags({ client })], TestBed.inject(EnvironmentInjector));
    expect(injectFeatureValue('cta', 'loading', { injector })()).toBe('loading');
    await client.close();
  });
});
