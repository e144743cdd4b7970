import { HttpClient, HttpResponse, provideHttpClient, withInterceptors } from '@angular/common/http';
import {
  ApplicationInitStatus,
  computed,
  ErrorHandler,
  inject,
  Injectable,
  provideAppInitializer,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FeatureFlagService, injectFeatureValue, injectFlagClient } from 'halyard-flags/angular';
import { firstValueFrom, of, Subject } from 'rxjs';
import { forPro, local, manual, remote } from '../clients';
import { act, provide, render, settle } from '../setup';

const gate = `<p *booleanFeatureFlag="'a'; initializing: wait">on</p><ng-template #wait>wait</ng-template>`;
const pro = { id: 'ann', plan: 'pro' };
const inApp = (task) => TestBed.runInInjectionContext(task);
const initialized = () => TestBed.inject(ApplicationInitStatus).donePromise;
const nextTask = () => new Promise((resolve) => setTimeout(resolve));

describe("the app's user", () => {
  test('may be an observable, which is pending until it emits, and an error until the app starts anew', async () => {
    const { client } = local({ a: forPro });
    const users = new Subject();
    provide({ client, context: () => users });
    const { text } = await render(gate);
    expect(text()).toBe('wait');
    await act(() => users.next(pro));
    expect(text()).toBe('on');
    await act(() => users.error(new Error('HTTP 502')));
    expect([text(), client.error.message]).toEqual(['', 'No usable context: HTTP 502']);
    TestBed.resetTestingModule();
    expect(users.observed).toBe(false);
  });

  test('as a signal is never ahead of a flag, a direct read or an event', () => {
    const user = signal({ id: 'bob' });
    const { client } = local({ a: forPro });
    const tracked = [];
    client.on('track', ({ context }) => tracked.push(context.id));
    provide({ client, context: user });
    const flag = inApp(() => injectFeatureValue('a', false));
    const both = computed(() => [user().id, flag()]);
    expect(both()).toEqual(['bob', false]);
    user.set(pro);
    expect(both()).toEqual(['ann', true]);
    user.set({ id: 'bob' });
    expect(client.isOn('a')).toBe(false);
    user.set(pro);
    client.track('sign-in');
    expect(tracked).toEqual(['ann']);
  });

  test.each([
    [
      'the client',
      () =>
        (
          (flags) => () =>
            flags.getValue('a', false)
        )(injectFlagClient()),
    ],
    ['a signal', () => injectFeatureValue('a', false)],
    [
      'the service',
      () =>
        (
          (flags) => () =>
            firstValueFrom(flags.getBooleanDetails('a', false)).then(({ value }) => value)
        )(inject(FeatureFlagService)),
    ],
  ])('may come through an interceptor that reads a flag from %s, which gets the fallback', async (_, injectRead) => {
    const reads = [];
    function interceptor() {
      reads.push(injectRead()());
      return of(new HttpResponse({ body: pro }));
    }
    const context = () => firstValueFrom(inject(HttpClient).get('/api/me'));
    provide({ client: () => local({ a: forPro }).client, context }, provideHttpClient(withInterceptors([interceptor])));
    const { text } = await render(gate);
    await firstValueFrom(TestBed.inject(HttpClient).get('/api/orders'));
    expect([text(), await Promise.all(reads)]).toEqual(['on', [false, true]]);
  });

  test('may come from a service that itself asks for the client', async () => {
    const Auth = Injectable({ providedIn: 'root' })(
      class {
        flags = injectFlagClient();
        user = signal(pro);
      },
    );
    provide({ client: local({ a: forPro }).client, context: () => inject(Auth).user });
    const { flags } = TestBed.inject(Auth);
    await settle();
    expect(flags.isOn('a')).toBe(true);
  });
});

describe('settings that an initializer loads', () => {
  function provideWithSettings(early = () => {}) {
    const settings = {};
    const load = async () => {
      early();
      await nextTask();
      Object.assign(settings, { flags: { a: forPro }, user: pro });
    };
    provide({ client: () => local(settings.flags).client, context: () => settings.user }, provideAppInitializer(load));
    return initialized();
  }

  test('reach both factories', async () => {
    await provideWithSettings();
    expect((await render(gate)).text()).toBe('on');
  });

  test('do so although the initializer asks for flags first, and what it has asked for follows the client', async () => {
    const heard = [];
    let flags, flag;
    await provideWithSettings(() => {
      [flags, flag] = [injectFlagClient(), injectFeatureValue('a', false)];
      heard.push(flags.status, flag(), flags.isOn('a'));
      flags.on('track', ({ name, context }) => heard.push(`${name} ${context.id}`));
      flags.subscribe('a', ({ value }) => heard.push(value));
      flags.on('status', () => heard.push('ended'))();
      flags.track('start');
    });
    expect([heard, flags.status, flag()]).toEqual([['initializing', false, false, true, 'start ann'], 'ready', true]);
  });

  test('do not keep an initializer waiting that names the user itself', async () => {
    const signIn = provideAppInitializer(() => injectFlagClient().setContext(pro));
    provide({ client: () => local({ a: forPro }).client }, signIn);
    await initialized();
    expect(inApp(injectFlagClient).isOn('a')).toBe(true);
  });

  test('may be followed by a wait for the flags, in an initializer too', async () => {
    const settings = {};
    const read = [];
    async function start() {
      const flags = injectFlagClient();
      await nextTask();
      settings.flags = { a: true };
      read.push(await flags.ready(), flags.isOn('a'));
    }
    provide({ client: () => local(settings.flags).client }, provideAppInitializer(start));
    await initialized();
    expect(read).toEqual(['ready', true]);
  });
});

describe('an async client', () => {
  test('keeps the page loading until it is there, and gets the user', async () => {
    let resolve;
    provide({ client: () => new Promise((given) => (resolve = given)), context: pro });
    const { text } = await render(gate);
    expect(text()).toBe('wait');
    await act(() => resolve(local({ a: forPro }).client));
    expect(text()).toBe('on');
  });

  test.each([
    [() => Promise.reject(new Error('No settings.')), 'No settings.'],
    [() => Promise.resolve({}), '`client` of provideFlags must be a client'],
  ])('that fails is reported, and the page has its fallbacks (%#)', async (client, message) => {
    const handleError = jest.fn();
    provide({ client }, { provide: ErrorHandler, useValue: { handleError } });
    const { text } = await render(gate);
    await settle();
    expect([text(), handleError.mock.calls[0][0].message]).toEqual(['', expect.stringContaining(message)]);
  });
});

describe('the service with `fresh`', () => {
  const read = () =>
    firstValueFrom(TestBed.inject(FeatureFlagService).getBooleanDetails('a', false, undefined, { fresh: true }));

  test("waits until the flag is confirmed as this user's", async () => {
    const { client, backend } = remote();
    const user = signal({ id: 'u1' });
    backend.answer({ a: forPro });
    provide({ client, context: user });
    inApp(injectFlagClient);
    user.set({ id: 'u1', plan: 'pro' });
    const details = read();
    await nextTask();
    backend.answer({ a: forPro });
    expect(await details).toMatchObject({ value: true });
  });

  test('gives the cached value when the wait has ended', async () => {
    const { client, backend } = manual({ timeout: 5 });
    backend.answer({ a: true }, { cached: true });
    provide({ client });
    expect([(await read()).value, client.error.message]).toEqual([true, expect.stringContaining('no answer')]);
  });
});
