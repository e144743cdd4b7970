import { afterEveryRender, ApplicationRef, computed, inject, NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { growthbook } from 'halyard-flags/growthbook';
import { FeatureFlagService, injectFeatureValue, injectFlagClient } from 'halyard-flags/angular';
import { connect, local, manual } from '../clients';
import { act, provide, render } from '../setup';

describe('scheduling', () => {
  test('one update of many flags gives one render, with no mix of old and new', async () => {
    const { client, backend } = local({ a: 1, b: 1, c: 1 });
    provide({ client });
    const renders = [];
    const { text } = await render(
      `{{ a() }}{{ b() }}<i *numberFeatureFlag="'c'; default: 0; let c">{{ c }}</i>`,
      () => ({ a: injectFeatureValue('a', 0), b: injectFeatureValue('b', 0) }),
    );
    await act(() => TestBed.runInInjectionContext(() => afterEveryRender(() => renders.push(text()))));
    renders.length = 0;
    await act(() => backend.update({ a: 2, b: 2, c: 2 }));
    expect(renders).toEqual(['222']);
    await act(() => backend.update({ a: 2, b: 2, c: 2, unread: true }));
    expect(renders).toEqual(['222']);
  });

  test('the client may be changed from a reactive context, which does not come to depend on it', () => {
    const { client } = local({ a: 1 });
    provide({ client });
    const value = TestBed.runInInjectionContext(() => injectFeatureValue('a', 0));
    expect(value()).toBe(1);
    computed(() => client.override('a', 2))();
    expect(value()).toBe(2);
  });

  test('an observable emits in the zone, if there is one', async () => {
    const { client, backend } = local({ a: 1 });
    provide({ client });
    let inZone;
    TestBed.inject(FeatureFlagService)
      .getNumberDetails('a', 0)
      .subscribe(() => (inZone = NgZone.isInAngularZone()));
    await act(() => backend.update({ a: 2 }));
    expect(inZone).toBe('Zone' in globalThis);
  });

  test.each([
    ['the wait for flags', (options) => manual(options)],
    ['retries', (options) => connect(growthbook({ url: 'http://127.0.0.1/flags', fetch: offline }), options)],
  ])('%s cannot keep the app from becoming stable', async (_, create) => {
    provide({ client: () => inject(NgZone).run(() => create({ timeout: 600_000 }).client) });
    const { fixture } = await render('{{ a() }}', () => ({
      a: injectFeatureValue('a', 0),
      client: injectFlagClient(),
    }));
    const { client } = fixture.componentInstance;
    const zone = TestBed.inject(NgZone);
    zone.run(() => void client.setContext({ id: 'u2' }));
    await TestBed.inject(ApplicationRef).whenStable();
    expect([client.status, zone.hasPendingMacrotasks]).toEqual(['initializing', false]);
    await client.close();
  });
});

function offline() {
  return Promise.reject(new TypeError('The network is down.'));
}
