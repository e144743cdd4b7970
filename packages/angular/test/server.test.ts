/** @jest-environment node */
import '@angular/compiler';
import {
  APP_BOOTSTRAP_LISTENER,
  Component,
  inject,
  InjectionToken,
  provideAppInitializer,
  signal,
  REQUEST,
  RESPONSE_INIT,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { bootstrapApplication, provideClientHydration } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { provideRouter, RouterOutlet } from '@angular/router';
import { createClient, localFlags } from 'halyard-flags';
import {
  FeatureFlagService,
  FlagsModule,
  injectExperiment,
  injectFeatureValue,
  injectFlagClient,
  provideFlags,
  type FlagsConfig,
} from 'halyard-flags/angular';
import { canMatchFlag } from 'halyard-flags/angular-router';
import { provideSsrFlags } from 'halyard-flags/angular-ssr';
import { ofrep } from 'halyard-flags/ofrep';
import { signLink } from 'halyard-flags/server';
import { take, timer, map } from 'rxjs';
import { json } from 'node:stream/consumers';
import { listen } from '../../../test-support/listen';
import { forPro, local, manual, subscriptions, trial } from './clients';

// Jest's transform wraps the default export of one `.mjs` file in a second `default` when another imports it.
jest.mock(
  '../../../node_modules/@angular/platform-server/third_party/domino/bundled-domino.mjs',
  () =>
    jest.requireActual('../../../node_modules/@angular/platform-server/third_party/domino/bundled-domino.mjs').default,
);

const created: string[] = [];

@Component({ selector: 'test-wait', template: 'wait' })
class Wait {
  constructor() {
    created.push('wait');
  }
}

@Component({ selector: 'test-routed', template: 'routed' })
class Routed {}

@Component({
  selector: 'app-root',
  imports: [FlagsModule, RouterOutlet, Wait],
  template: `
    <p id="gate"><b *booleanFeatureFlag="'pro'; else free; initializing: wait">pro</b></p>
    <ng-template #free>free</ng-template>
    <ng-template #wait><test-wait /></ng-template>
    <p id="signal">{{ cta() }}</p>
    <p id="service">{{ details().value }}</p>
    <p id="inline">{{ inline().value }}</p>
    <p id="domain">
      <b *stringFeatureFlag="'cta'; default: ''; domain: 'user'; let value">{{ value }}</b>
    </p>
    <p id="route"><router-outlet /></p>
  `,
})
class App {
  cta = injectFeatureValue('cta', 'fallback');
  details = toSignal(inject(FeatureFlagService).getStringDetails('cta', 'fallback').pipe(take(1)));
  inline = injectExperiment({ key: 'inline', variations: ['a', 'b'], weights: [0, 1] });
}

const routes = [
  { path: '', pathMatch: 'full' as const, canMatch: [canMatchFlag('cta', { value: 'b' })], component: Routed },
  { path: 'for-a', canMatch: [canMatchFlag('cta', { value: 'a', redirect: '/away' })], component: Routed },
  { path: 'also-for-a', canMatch: [canMatchFlag('cta', { value: 'a' })], component: Routed },
  { path: '**', children: [] },
];

async function renderPage(config: FlagsConfig, { url = '/', ownRoutes = [], more = [] } = {}) {
  const router = provideRouter([...ownRoutes, ...routes]);
  const all = [provideServerRendering(), provideClientHydration(), router, provideFlags(config), more];
  const html = await renderApplication((context) => bootstrapApplication(App, { providers: all }, context), {
    document: '<app-root></app-root>',
    url,
  });
  const texts = [...html.matchAll(/<p id="(\w+)">(.*?)<\/p>/g)].map(([, id, inner]) => [
    id,
    inner.replace(/<.*?>/g, ''),
  ]);
  const state = JSON.parse(/<script id="ng-state"[^>]*>(.*?)<\/script>/s.exec(html)[1]);
  return { html, state, shown: Object.fromEntries(texts) };
}

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

beforeEach(() => {
  created.length = 0;
  // Angular says that it runs in development mode.
  jest.spyOn(console, 'log').mockImplementation();
});

describe("the app's user", () => {
  const user = { id: 'u7', plan: 'pro' };
  function pendingSignal() {
    const current = signal('pending');
    void nextTask().then(() => current.set(user));
    return current;
  }

  test.each([
    ['an observable', () => timer(1).pipe(map(() => user))],
    ['a signal that is pending', pendingSignal],
  ])('as %s is awaited, and is for this request only', async (_, context) => {
    const { client } = local({ pro: forPro });
    const { shown } = await renderPage({ client, context });
    expect([shown.gate, created, client.context]).toEqual(['pro', [], { id: 'u1' }]);
  });

  test("and an async client's flags may come from an initializer, and are in the first render", async () => {
    const settings = {};
    const load = provideAppInitializer(() =>
      nextTask().then(() => void Object.assign(settings, { user, flags: { pro: forPro } })),
    );
    const { shown } = await renderPage(
      { client: async () => local(settings.flags).client, context: () => settings.user },
      { more: [load] },
    );
    expect([shown.gate, created]).toEqual(['pro', []]);
  });

  test('that is nobody has no id, so requests share no experiment', async () => {
    const { html, shown } = await renderPage({ client: local({ cta: trial }, { context: undefined }).client });
    expect([shown.signal, html.includes('hashValue')]).toEqual(['none', false]);
  });

  test('cannot be changed on the server, which says what to do instead', async () => {
    const { client, logger } = local({ pro: forPro });
    const signOut = provideAppInitializer(() => injectFlagClient().setContext(null));
    const { shown } = await renderPage({ client, context: user }, { more: [signOut] });
    expect([shown.gate, logger.error.mock.calls]).toEqual([
      'pro',
      [['[halyard]', expect.stringContaining("server's `context`")]],
    ]);
  });
});

test('waits for the flags of every domain, renders them once, and passes them on', async () => {
  const [main, user] = [manual(), manual()];
  const page = renderPage({ client: main.client, domains: { user: user.client }, context: { id: 'u1', plan: 'pro' } });
  await nextTask();
  main.backend.answer({ pro: forPro, cta: trial });
  await nextTask();
  user.backend.answer({ cta: 'of the domain' });
  const { shown, state, html } = await page;
  expect(shown).toEqual({
    gate: 'pro',
    signal: 'b',
    service: 'b',
    inline: 'b',
    domain: 'of the domain',
    route: 'routed',
  });
  expect(created).toEqual([]);
  expect(state).toMatchObject({
    'halyard:snapshot': { status: 'ready', flags: { pro: { value: true }, cta: { value: 'b' } } },
    'halyard:snapshot:user': { flags: { cta: { value: 'of the domain' } } },
  });
  expect(html).not.toContain('condition');
});

test.each([
  ['a client', (client) => client],
  ['a reader', (client) => client.forContext({ id: 'u1' })],
])('with %s fires no exposure, stores no assignment and leaves nothing subscribed', async (_, pick) => {
  const stickyBuckets = { getAssignments: () => null, saveAssignments: jest.fn() };
  const { client, exposures } = local({ cta: trial }, { stickyBuckets });
  const given = pick(client);
  const { shown } = await renderPage({ client: given });
  await nextTask();
  expect(shown).toMatchObject({ signal: 'b', route: 'routed' });
  expect([exposures, stickyBuckets.saveAssignments.mock.calls, subscriptions(given)]).toEqual([[], [], 0]);
});

test.each([
  ['`context`', (client, context) => ({ client, domains: { user: client }, context: () => context })],
  ['a reader each', (client, context) => ({ client: () => client.forContext(context), context: { id: 'ignored' } })],
])('interleaved requests with %s see only their own user, and leave the shared client alone', async (_, configure) => {
  const ids = Array.from({ length: 20 }, (_, index) => `user-${index}.`);
  const { client } = local({ cta: { rules: ids.map((id) => ({ condition: { id }, force: id })) } }, { context: {} });
  const identify = [];
  const pages = ids.map((id) => {
    const context = new Promise((resolve) => identify.push(() => resolve({ id })));
    return renderPage(configure(client, context));
  });
  await nextTask();
  for (const resolve of identify.reverse()) resolve();
  for (const [index, { html, shown }] of (await Promise.all(pages)).entries()) {
    expect(shown).toMatchObject({ signal: ids[index], domain: ids[index] });
    expect([...new Set(html.match(/user-\d+\./g))]).toEqual([ids[index]]);
  }
  expect([client.context, subscriptions(client)]).toEqual([{}, 0]);
});

test.each([
  ['/for-a', 1],
  ['/also-for-a', 0],
])('a guard that refuses %s fires an exposure only if it redirects the browser past itself', async (url, count) => {
  const { client, exposures } = local({ cta: trial });
  const { shown } = await renderPage({ client }, { url });
  expect(shown.route).toBe('');
  expect(exposures).toHaveLength(count);
});

test("asks a remote backend for the request's user", async () => {
  const service = await listen(async (request, response) => {
    const { context } = await json(request);
    response.writeHead(200, { 'content-type': 'application/json' });
    response.end(JSON.stringify({ flags: [{ key: 'cta', value: `for ${context.targetingKey}` }] }));
  });
  const client = createClient({ backend: ofrep({ url: service.url }), autoStart: false });
  const { shown } = await renderPage({ client, context: { id: 'u7' } });
  await service.close();
  expect(shown.signal).toBe('for u7');
});

test("forces a variation by the request's address, as the browser will", async () => {
  const { shown } = await renderPage(
    { client: local({ cta: trial }, { experiments: { forceByQuery: true } }).client, context: { id: 'u1' } },
    { url: '/?trial=0' },
  );
  expect(shown.signal).toBe('a');
});

test('renders the fallbacks when the wait ends without flags', async () => {
  const { shown, state } = await renderPage({ client: manual({ timeout: 5 }).client, context: { id: 'u1' } });
  expect(shown).toMatchObject({ gate: 'free', signal: 'fallback', route: '' });
  expect(state['halyard:snapshot']).toMatchObject({ status: 'error', flags: {} });
});

test('does not start a client', async () => {
  const { client, backend } = manual({ autoStart: false, timeout: 5 });
  await renderPage({ client });
  expect(backend.calls).toEqual([]);
});

test("keeps a flag's text as text", async () => {
  const cta = '</script><script>alert(1)</script><!--\u2028';
  const { html, state } = await renderPage({ client: local({ cta }).client });
  expect(html).not.toContain('<script>alert');
  expect(state['halyard:snapshot'].flags.cta.value).toBe(cta);
});

const shownIn = (snapshot) => snapshot.shown.map(({ exposures }) => exposures[0].experiment.key).sort();

test('lists the experiments that the page shows, for each client', async () => {
  const named = (key) => ({ rules: [{ ...trial.rules[0], key }] });
  const [client, user] = [local({ cta: trial, unread: named('unread') }).client, local({ cta: named('own') }).client];
  const { state } = await renderPage({ client, domains: { user } });
  expect(shownIn(state['halyard:snapshot'])).toEqual(['inline', 'trial']);
  expect(shownIn(state['halyard:snapshot:user'])).toEqual(['own']);
});

@Component({ selector: 'test-own', template: '{{ cta() }}' })
class Own {
  cta = injectFeatureValue('cta', 'fallback');
}

test("waits for a route's own client, and passes its flags on apart from the app's", async () => {
  const { client, backend } = manual({ timeout: 60_000 });
  let isUsed;
  const used = new Promise((resolve) => (isUsed = resolve));
  const providers = [provideFlags({ client: () => (isUsed(), client), context: { id: 'u1' } })];
  const ownRoutes = [{ path: 'own', component: Own, providers }];
  const page = renderPage({ client: local({ cta: 'of the app' }).client }, { url: '/own', ownRoutes });
  await used;
  // Turns in which an app that did not wait would have sent its page.
  for (let turn = 0; turn < 20; turn++) await nextTask();
  backend.answer({ cta: trial });
  const { shown, state } = await page;
  expect(shown).toMatchObject({ signal: 'of the app', route: 'b' });
  expect(state['halyard:snapshot'].flags.cta.value).toBe('of the app');
  expect(shownIn(state['halyard:snapshot@1/own'])).toEqual(['trial']);
});

describe('provideSsrFlags', () => {
  const config = { client: local({}).client };
  const backend = localFlags({ cta: trial });

  async function respond(url, options = {}, own = []) {
    const response = { headers: { 'cache-control': 'public, max-age=60' } };
    const more = [
      provideSsrFlags({ backend, ...options }),
      {
        provide: REQUEST,
        useValue: new Request(`https://shop.test${url}`, { headers: { 'x-plan': 'pro', accept: 'text/html' } }),
      },
      { provide: RESPONSE_INIT, useValue: response },
      own,
    ];
    return {
      ...(await renderPage(config, { url, more })),
      status: response['status'],
      headers: new Headers(response.headers),
    };
  }

  test('gives a new visitor an id, in the page and in a cookie, and lets them force nothing', async () => {
    const context = ({ anonymousId }) => ({ id: anonymousId, plan: inject(REQUEST).headers.get('x-plan') });
    const { shown, state, headers } = await respond('/?trial=0', { context });
    const user = state['halyard:page'].context;
    expect([shown.signal, user.plan, headers.get('cache-control')]).toEqual(['b', 'pro', 'private, max-age=60']);
    expect(headers.getSetCookie()).toEqual([expect.stringMatching(`=${user.id};.*Secure`)]);
  });

  test("a guard that redirects reports to `setup`'s listener, and sends the assignment", async () => {
    const heard = jest.fn();
    const { headers } = await respond('/for-a', {
      stickyBuckets: true,
      setup: (client) => client.on('exposure', heard),
    });
    expect(heard).toHaveBeenCalledTimes(1);
    expect(headers.get('set-cookie')).toContain('trial__0');
  });

  test.each([
    ['a signal', () => signal({ id: 'ann' })],
    ['an observable that emits later', () => timer(1).pipe(map(() => ({ id: 'ann' })))],
  ])('takes the user from %s, and stores no id for them', async (_, context) => {
    const { state, headers } = await respond('/', { context });
    expect([state['halyard:page'].context, headers.getSetCookie()]).toEqual([{ id: 'ann' }, []]);
  });

  test('takes its backend and its user from what initializers have loaded', async () => {
    const settings = new InjectionToken('settings', { factory: () => ({ cta: '', user: '' }) });
    const load = provideAppInitializer(() => {
      const loaded = inject(settings);
      return nextTask().then(() => void Object.assign(loaded, { cta: 'loaded', user: 'ann' }));
    });
    const flags = provideSsrFlags(() => ({
      backend: localFlags({ cta: inject(settings).cta }),
      context: () => ({ id: inject(settings).user }),
    }));
    const more = [flags, load, { provide: REQUEST, useValue: new Request('https://shop.test/') }];
    const { shown, state } = await renderPage(config, { more });
    expect([shown.signal, state['halyard:page'].context]).toEqual(['loaded', { id: 'ann' }]);
  });

  test('stores nothing without consent, and tells the browser', async () => {
    const { state, headers } = await respond('/for-a', { consent: () => false, stickyBuckets: true });
    expect([state['halyard:page'].consent, headers.getSetCookie()]).toEqual([false, []]);
  });

  test("gives the page only its `keys`, and needs them where the server's backend is another", async () => {
    const own = localFlags({ cta: 'own', threshold: 7 });
    const render = (keys?) =>
      renderPage(config, { more: [provideSsrFlags({ backend }), provideSsrFlags({ backend: own, keys })] });
    expect((await render(['cta'])).html).not.toContain('threshold');
    const logged = jest.spyOn(console, 'error').mockImplementation();
    await expect(render()).rejects.toThrow('`keys`');
    logged.mockRestore();
  });

  test.each([
    ['/for-a', 302, '/away'],
    ['/away/?q=a+b&next=%2F', undefined, null],
  ])("writes the router's redirect for %s, if any, into the private response", async (url, status, location) => {
    const response = await respond(url);
    expect([response.status, response.headers.get('location')]).toEqual([status, location]);
    expect(response.headers.get('cache-control')).toBe('private, max-age=60');
  });

  test.each([
    ['sets', (response) => response.headers.set('cache-control', 'public, s-maxage=600')],
    ['assigns', (response) => (response.headers = { 'cache-control': 'public, s-maxage=600' })],
  ])('stays private and keeps its cookie when the app %s a Cache-Control later', async (_, change) => {
    const late = { provide: APP_BOOTSTRAP_LISTENER, multi: true, deps: [RESPONSE_INIT] };
    const { headers, shown } = await respond('/', {}, [{ ...late, useFactory: (response) => () => change(response) }]);
    expect([shown.signal, headers.get('cache-control'), headers.getSetCookie().length]).toEqual(['b', 'private', 1]);
  });

  test("redirects a link's token out of the address", async () => {
    const secret = 'sixteen characters or more';
    const { search } = new URL(signLink('https://shop.test', { overrides: { cta: 'linked' }, secret }));
    const { status, headers } = await respond(`/${search}`, { links: { secret } });
    expect([status, headers.get('location'), headers.get('set-cookie')]).toEqual([
      303,
      '/',
      expect.stringContaining('halyard_link_v1=s1.'),
    ]);
  });

  test.each(['/', '/for-a'])(
    'without a request, %s is for nobody, and its guard is left to the browser',
    async (url) => {
      const context = jest.fn();
      const { shown, state, html } = await renderPage(config, { url, more: [provideSsrFlags({ backend, context })] });
      expect(shown).toMatchObject({ signal: 'none', inline: 'a', route: '' });
      expect([state['halyard:page'], context.mock.calls]).toEqual([{}, []]);
      expect(html).not.toMatch(/exposures|assignments|hashValue/);
    },
  );
});

test('the main entry loads without the router', async () => {
  await jest.isolateModulesAsync(async () => {
    jest.doMock('@angular/router', () => {
      throw new Error('The router is not installed.');
    });
    await import('@angular/compiler');
    await expect(import('halyard-flags/angular')).resolves.toHaveProperty('provideFlags');
    await expect(import('halyard-flags/angular-router')).rejects.toThrow('not installed');
  });
});
