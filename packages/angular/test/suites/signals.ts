import { Component, createEnvironmentInjector, EnvironmentInjector, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  injectExperiment,
  injectFeature,
  injectFeatureValue,
  injectFlagClient,
  injectFlagStatus,
} from 'halyard-flags/angular';
import { local, manual, subscriptions, trial } from '../clients';
import { act, provide, render, settle } from '../setup';

@Component({ selector: 'test-flag', template: '{{ value() }}' })
class FlagComponent {
  key = input.required<string>();
  value = injectFeatureValue(this.key, '');
}

describe('a signal', () => {
  test('takes its key from a required input', async () => {
    provide({ client: local({ a: 'one', b: 'two' }).client });
    const key = signal('a');
    const { text } = await render('<test-flag [key]="key()" />', () => ({ key }), { imports: [FlagComponent] });
    expect(text()).toBe('one');
    await act(() => key.set('b'));
    expect(text()).toBe('two');
  });

  test('follows getters of its fallback and its experiment', () => {
    provide({ client: local({}).client });
    const word = signal('one');
    const [value, result] = TestBed.runInInjectionContext(() => [
      injectFeatureValue('unknown', () => word()),
      injectExperiment(() => ({ key: 'e', variations: ['', word()], weights: [0, 1] })),
    ]);
    expect([value(), result().value]).toEqual(['one', 'one']);
    word.set('two');
    expect([value(), result().value]).toEqual(['two', 'two']);
  });

  test('has a new value at once, before any render', () => {
    const { client, backend } = local({ a: 1 });
    provide({ client });
    const value = TestBed.runInInjectionContext(() => injectFeatureValue('a', 0));
    expect(value()).toBe(1);
    backend.update({ a: 2 });
    expect(value()).toBe(2);
  });

  test('fires an exposure only for the users whom its template shows it to', async () => {
    const { client, exposures } = local({ cta: trial });
    provide({ client });
    const open = signal(false);
    await render('@if (open()) { {{ cta() }} }', () => ({ open, cta: injectFeatureValue('cta', '') }));
    await act(() => client.setContext({ id: 'u2' }));
    await act(() => open.set(true));
    await act(() => open.set(false));
    await act(() => client.setContext({ id: 'u3' }));
    await act(() => client.setContext({ id: 'u4' }));
    expect(exposures).toEqual(['u2 b']);
    await act(() => open.set(true));
    expect(exposures).toEqual(['u2 b', 'u4 b']);
  });

  test('that code reads fires its exposure', async () => {
    const { client, exposures } = local({ cta: trial });
    provide({ client });
    const { fixture } = await render('', () => ({ cta: injectFeatureValue('cta', '') }));
    await act(() => fixture.componentInstance.cta());
    expect(exposures).toEqual(['u1 b']);
  });

  test('reads its domain', () => {
    const [main, other] = [manual(), local({ a: 2 }, { context: { id: 'other' } })];
    provide({ client: main.client, domains: { other: other.client } });
    const options = { domain: 'other' };
    TestBed.runInInjectionContext(() => {
      expect(injectFeature('a', 0, options)().value).toBe(2);
      expect(injectFeatureValue('a', 0, options)()).toBe(2);
      expect(injectExperiment({ key: 'e', variations: [0, 1] }, options)().hashValue).toBe('other');
      expect([injectFlagStatus()(), injectFlagStatus(options)()]).toEqual(['initializing', 'ready']);
      expect(injectFlagClient(options)).toBe(other.client);
    });
    return main.client.close();
  });

  test('needs an injection context or an injector, and ends with that', async () => {
    const { client, exposures } = local({ cta: trial });
    provide({ client });
    expect(() => injectFeatureValue('cta', '')).toThrow(/injectFeatureValue\(\) can only be used within an injection/);
    const injector = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
    const [early, late] = [injectFeatureValue('a', 0, { injector }), injectFeatureValue('cta', '', { injector })];
    expect([early(), subscriptions(client)]).toEqual([0, 1]);
    injector.destroy();
    expect([late(), subscriptions(client)]).toEqual(['b', 0]);
    await settle();
    expect(exposures).toEqual([]);
  });

  test('can be read after its app is destroyed', () => {
    provide({ client: local({ a: 1 }).client });
    const value = TestBed.runInInjectionContext(() => injectFeatureValue('a', 0));
    TestBed.resetTestingModule();
    expect(value()).toBe(1);
  });
});
