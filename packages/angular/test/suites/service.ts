import { AsyncPipe } from '@angular/common';
import { inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { TestBed } from '@angular/core/testing';
import { FeatureFlagService } from 'halyard-flags/angular';
import { firstValueFrom, shareReplay } from 'rxjs';
import { forPro, local, subscriptions, trial } from '../clients';
import { act, provide, render, settle } from '../setup';

function collect(observable) {
  const values = [];
  return { values, subscription: observable.subscribe(({ value }) => values.push(value)) };
}

describe('FeatureFlagService', () => {
  test.each([
    ['getBooleanDetails', false, true, false],
    ['getStringDetails', 'x', '', 'b'],
    ['getNumberDetails', 5, 0, 2],
    ['getObjectDetails', {}, { a: [1] }, { a: [2] }],
  ])('%s emits at once, then for each change until it is unsubscribed', (method, fallback, first, second) => {
    const { client, backend } = local({});
    provide({ client });
    const details = TestBed.inject(FeatureFlagService)[method]('a', fallback);
    expect(subscriptions(client)).toBe(0);
    const { values, subscription } = collect(details);
    backend.update({ a: first });
    backend.update({ a: JSON.parse(JSON.stringify(first)), other: 1 });
    backend.update({ a: second });
    subscription.unsubscribe();
    backend.update({ a: first });
    expect(values).toEqual([fallback, first, second]);
    expect(subscriptions(client)).toBe(0);
  });

  test('takes a domain and options', async () => {
    const { client, backend } = local({ a: forPro });
    provide({ client: local({}).client, domains: { user: client } });
    const read = (options) => collect(TestBed.inject(FeatureFlagService).getBooleanDetails('a', true, 'user', options));
    const readers = [{}, { updateOnContextChanged: false }, { updateOnConfigurationChanged: false }].map(read);
    await client.updateContext({ plan: 'pro' });
    expect(readers.map(({ values }) => values.splice(0))).toEqual([[false, true], [false], [false, true]]);
    backend.update({ a: false });
    expect(readers.map(({ values }) => values)).toEqual([[false], [false], []]);
  });

  test('works with toSignal and the async pipe, and fires one exposure', async () => {
    const { client, backend, exposures } = local({ cta: 'plain' });
    provide({ client });
    const { text, fixture } = await render(
      '{{ (details | async).value }} {{ feature().value }}',
      () => {
        const details = inject(FeatureFlagService).getStringDetails('cta', '');
        return { details, feature: toSignal(details, { requireSync: true }) };
      },
      { imports: [AsyncPipe] },
    );
    expect(text()).toBe('plain plain');
    await act(() => backend.update({ cta: trial }));
    expect([text(), exposures]).toEqual(['b b', ['u1 b']]);
    fixture.destroy();
    expect(subscriptions(client)).toBe(0);
  });

  test.each([
    ['directly', (details) => details],
    ['through a shared stream', (details) => details.pipe(shareReplay({ bufferSize: 1, refCount: true }))],
  ])('fires the exposure for code that takes one value %s', async (_, wrap) => {
    const { client, exposures } = local({ cta: trial });
    provide({ client });
    await firstValueFrom(wrap(TestBed.inject(FeatureFlagService).getStringDetails('cta', '')));
    expect([exposures, subscriptions(client)]).toEqual([['u1 b'], 0]);
  });

  test('fires no exposure for a subscriber that is gone before the render', async () => {
    const { client, exposures } = local({ cta: trial });
    provide({ client });
    collect(TestBed.inject(FeatureFlagService).getStringDetails('cta', '')).subscription.unsubscribe();
    await settle();
    expect(exposures).toEqual([]);
  });

  test('ends its subscriptions with the app', () => {
    const { client } = local({});
    provide({ client });
    const complete = jest.fn();
    TestBed.inject(FeatureFlagService).getNumberDetails('a', 0).subscribe({ complete });
    TestBed.resetTestingModule();
    expect([subscriptions(client), complete.mock.calls.length]).toEqual([0, 1]);
  });

  test('without a provider fails with the remedy', () => {
    expect(() => TestBed.inject(FeatureFlagService)).toThrow(/provideFlags/);
  });
});
