import { createEnvironmentInjector, EnvironmentInjector, inject, InjectionToken } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FeatureFlagService, FlagsModule, injectFlagClient, provideFlags } from 'halyard-flags/angular';
import { createTestClient } from 'halyard-flags/testing';
import { firstValueFrom } from 'rxjs';
import { forPro, local, manual } from '../clients';
import { act, component, provide, render } from '../setup';

const PLAN = new InjectionToken('plan', { factory: () => 'pro' });
const gate = `<p *booleanFeatureFlag="'a'; initializing: wait">on</p><ng-template #wait>wait</ng-template>`;
const clientOf = (domain?: string) => TestBed.runInInjectionContext(() => injectFlagClient({ domain }));

describe('provideFlags', () => {
  test('calls each factory once, where it can inject', async () => {
    const create = () => jest.fn(() => local({ a: forPro }, { context: { plan: inject(PLAN) } }).client);
    const [client, other] = [create(), create()];
    provide({ client, domains: { other } });
    const { text } = await render(gate + `<p *booleanFeatureFlag="'a'; domain: 'other'">, too</p>`);
    expect([text(), client.mock.calls.length, other.mock.calls.length]).toEqual(['on, too', 1, 1]);
  });

  test.each([
    ['an object', { plan: 'pro' }],
    ['a factory', () => ({ plan: inject(PLAN) })],
  ])('gives every client a context that is %s', (_, context) => {
    provide({ client: local({}).client, domains: { other: local({}).client }, context });
    expect([clientOf().context, clientOf('other').context]).toEqual([{ plan: 'pro' }, { plan: 'pro' }]);
  });

  test("shows nothing of the client's own context while a promised one is on its way", async () => {
    const { client, exposures } = local({ a: true, cta: 'x' });
    let identify;
    provide({ client, context: () => new Promise((resolve) => (identify = resolve)) });
    const { text } = await render(gate);
    expect([text(), exposures]).toEqual(['wait', []]);
    await act(() => identify({ id: 'u2' }));
    expect([text(), client.context]).toEqual(['on', { id: 'u2' }]);
  });

  test('uses the main client for a domain that it does not know, as OpenFeature does', () => {
    const { client } = local({});
    provide({ client, domains: {} });
    for (const domain of ['unknown', 'constructor', '__proto__']) expect(clientOf(domain)).toBe(client);
  });

  test('starts and stops the clients of its domains', async () => {
    const { client, backend } = manual({ autoStart: false });
    provide({ client: local({}).client, domains: { other: client } });
    await render('');
    expect(backend.calls).toEqual(['start']);
    TestBed.resetTestingModule();
    await Promise.resolve();
    expect(backend.calls).toEqual(['start', 'stop']);
  });

  test("in a route's providers serves that route only", async () => {
    provide({ client: local({ a: 'app' }).client });
    const root = TestBed.inject(EnvironmentInjector);
    const route = createEnvironmentInjector([provideFlags({ client: local({ a: 'route' }).client })], root);
    const read = (injector) => firstValueFrom(injector.get(FeatureFlagService).getStringDetails('a', ''));
    expect([await read(route), await read(root)]).toMatchObject([{ value: 'route' }, { value: 'app' }]);
  });

  test.each([
    [{}, '`client` of provideFlags must be a client'],
    [{ client: () => 'client' }, '`client` of provideFlags must be a client'],
    [{ client: local({}).client, domains: { user: {} } }, 'The domain "user" of provideFlags must be a client'],
  ])('names what is no client (%#)', (config, message) => {
    provide(config);
    expect(clientOf).toThrow(message);
  });
});

test('FlagsModule.forRoot does as provideFlags does', async () => {
  const { client } = local({ a: forPro });
  TestBed.configureTestingModule({ imports: [FlagsModule.forRoot({ client, context: { plan: 'pro' } })] });
  expect((await render(gate)).text()).toBe('on');
});

test('a test that calls `detectChanges` itself sees each change at once', () => {
  const client = createTestClient({ a: true });
  provide({ client });
  const fixture = TestBed.createComponent(component({ imports: [FlagsModule], template: gate }, class {}));
  const text = () => (fixture.detectChanges(), fixture.nativeElement.textContent);
  expect(text()).toBe('on');
  client.setFlags({ a: false });
  expect(text()).toBe('');
  client.setStatus('initializing');
  expect(text()).toBe('wait');
});
