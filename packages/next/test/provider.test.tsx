/** @jest-environment jsdom */
import { act, render, screen } from '@testing-library/react';
import { createClient, localFlags } from 'halyard-flags';
import { createProvider } from 'halyard-flags/next-client';
import { useFeatureValue, useFlagClient } from 'halyard-flags/react';
import { AppRouterContext } from 'next/dist/shared/lib/app-router-context.shared-runtime';
import { PathnameContext, PathParamsContext } from 'next/dist/shared/lib/hooks-client-context.shared-runtime';
import { startTransition, Suspense, useEffect, useState } from 'react';

const FLAGS = { hero: { defaultValue: 'a', rules: [{ variations: ['a', 'b'], weights: [0, 1] }] } };

/** What a server would send for this user, or for a static page. */
const pageFor = (context: { id: string }, flags: object = FLAGS) => ({
  context,
  bootstrap: createClient({ backend: localFlags({ ...flags }), context }).dehydrate(['hero']),
});
const staticPage = (hero: string) => ({ bootstrap: pageFor({ id: '' }, { hero }).bootstrap });

/** What a server-side gate on `hero` sends when it has shown its children for `b`. */
const GATE = { flag: 'hero', wanted: 'b', value: 'b', passed: true, takesValue: false, counts: true, live: true };

function createApp(options = {}) {
  const exposures: string[] = [];
  const logged: string[] = [];
  const router = { refresh: jest.fn(), replace: jest.fn() };
  const Provider = createProvider({
    name: expect.getState().currentTestName,
    stickyBuckets: false,
    logger: { debug() {}, error: (...parts) => void logged.push(parts.join(' ')) },
    setup: (client) => client.on('exposure', ({ result }) => exposures.push(`${result.value} ${result.hashValue}`)),
    ...options,
  });
  const wrapper = ({ children }) => <AppRouterContext value={router as never}>{children}</AppRouterContext>;
  return { Provider, exposures, logged, router, wrapper };
}

const answer = (body: object, headers = { 'x-halyard-visitor': '1' } as object) => ({
  ok: true,
  status: 200,
  headers: new Map(Object.entries(headers)),
  json: async () => body,
});
const pass = (milliseconds = 0) => act(() => jest.advanceTimersByTimeAsync(milliseconds));
const Hero = () => <p>{useFeatureValue('hero', 'none')}</p>;

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

test('promised flags suspend their readers alone, and need no backend', async () => {
  const { Provider, exposures } = createApp();
  let resolve;
  const flags = new Promise<never>((given) => (resolve = given));
  const Tracker = () => useFlagClient() && <h1>Shop</h1>;
  await act(async () =>
    render(
      <Provider flags={flags}>
        <Tracker />
        <Suspense fallback="Waiting">
          <Hero />
        </Suspense>
      </Provider>,
    ),
  );
  expect(document.body.textContent).toBe('ShopWaiting');
  await act(async () => resolve(pageFor({ id: 'u1' })));
  await pass(500);
  expect([document.body.textContent, exposures]).toEqual(['Shopb', ['b u1']]);
});

test('a page that is shown again does not bring its user back', async () => {
  const { Provider } = createApp({ backend: localFlags(FLAGS) });
  let client;
  const Spy = () => ((client = useFlagClient()), null);
  const [first, second] = [pageFor({ id: 'u1' }), pageFor({ id: 'u2' })];
  for (const flags of [first, second, first]) {
    const { unmount } = render(
      <Provider flags={flags}>
        <Spy />
      </Provider>,
    );
    await pass();
    unmount();
  }
  expect(client.context).toEqual({ id: 'u2' });
});

describe('a gate whose flag changes', () => {
  async function changeFlag(gate = GATE) {
    const backend = localFlags(FLAGS);
    const { Provider, router, wrapper } = createApp({ backend });
    const gates = () => [1, 2].map((key) => <Provider key={key} flags={pageFor({ id: 'u1' })} gate={gate} />);
    const { rerender } = render(gates(), { wrapper });
    // The server goes on showing the same branch.
    router.refresh.mockImplementation(() => rerender(gates()));
    await pass();
    act(() => backend.update({ hero: 'c' }));
    return router.refresh;
  }

  test('refreshes once for all gates, and gives up after four tries', async () => {
    const refresh = await changeFlag();
    await pass(500);
    expect(refresh).toHaveBeenCalledTimes(1);
    for (let second = 0; second < 40; second++) await pass(1000);
    expect(refresh).toHaveBeenCalledTimes(4);
    await pass(600_000);
    expect(refresh).toHaveBeenCalledTimes(4);
  });

  test('stays as it is when told to', async () => {
    const refresh = await changeFlag({ ...GATE, live: false });
    await pass(60_000);
    expect(refresh).not.toHaveBeenCalled();
  });
});

describe('a static page', () => {
  async function show(shown: string, ...answers: (() => unknown)[]) {
    const app = createApp();
    const { Provider, wrapper } = app;
    globalThis.fetch = jest.fn(async () => answers.shift()!()) as never;
    const flags = staticPage(shown);
    render(<Provider flags={flags} gate={{ ...GATE, value: shown, passed: shown === 'b' }} />, { wrapper });
    await pass();
    return app;
  }
  const visitor = () => answer(pageFor({ id: 'u1' }));

  test('counts its visitor only if it shows their variant', async () => {
    const { exposures, router } = await show('a', visitor);
    await pass(100);
    expect(exposures).toEqual([]);
    expect(router.refresh).toHaveBeenCalled();
  });

  test('asks again for its visitor after a failure', async () => {
    const { exposures, logged } = await show('b', () => Promise.reject(new TypeError('offline')), visitor);
    expect(exposures).toEqual([]);
    await pass(1000);
    expect([exposures, logged]).toEqual([['b u1'], []]);
  });

  test('says so when no middleware answers, and keeps its values', async () => {
    const { Provider, exposures, logged } = createApp();
    globalThis.fetch = async () => answer({}, {}) as never;
    render(
      <Provider flags={staticPage('b')}>
        <Hero />
      </Provider>,
    );
    await pass();
    expect([screen.getByRole('paragraph').textContent, exposures]).toEqual(['b', []]);
    expect(logged).toEqual([expect.stringContaining('export `withFlags()`')]);
  });
});

describe('a navigation', () => {
  const PLANS = { hero: { defaultValue: 'free', rules: [{ condition: { id: 'ann' }, variations: ['pro', 'pro'] }] } };
  const ann = () => pageFor({ id: 'ann' }, PLANS);
  const visitor = () => answer(pageFor({ id: 'u1' }, PLANS));
  const failure = () => ({ ...answer({}, {}), ok: false, status: 502 });

  /** Opens Ann's page in the App Router's contexts. `seen` has each page with the value that its effect got. */
  async function openAnnsPage(...answers: (() => unknown)[]) {
    const app = createApp({ backend: localFlags(PLANS) });
    const { Provider, wrapper } = app;
    const seen: string[] = [];
    const asked: string[] = [];
    globalThis.fetch = (async (url) => (asked.push(new URL(url).pathname), answers.shift()!())) as never;
    let setRoute;

    function Page({ path }) {
      const value = useFeatureValue('hero', 'none');
      useEffect(() => void seen.push(`${path} ${value}`), [path, value]);
      return null;
    }
    function Router() {
      const [{ path, params, flags }, set] = useState(() => ({ path: '/account', params: {}, flags: ann() }));
      setRoute = set;
      return (
        <PathParamsContext value={params}>
          <PathnameContext value={path}>
            <Provider flags={flags}>
              <Page path={path} />
            </Provider>
          </PathnameContext>
        </PathParamsContext>
      );
    }
    render(<Router />, { wrapper });
    await pass();
    async function go(path: string, flags?: object) {
      await act(async () => startTransition(() => setRoute({ path, params: {}, flags })));
      await pass();
    }
    return { ...app, seen, asked, go };
  }

  test("to another user's page runs no effect with the last user's flags", async () => {
    const { seen, go } = await openAnnsPage();
    await go('/home', pageFor({ id: 'bob' }, PLANS));
    expect(seen).toEqual(['/account pro', '/home free']);
  });

  test.each([undefined, staticPage('pro')])('to a static page after a sign-out shows the visitor', async (flags) => {
    const { seen, asked, go, exposures } = await openAnnsPage(visitor);
    await go('/goodbye', flags);
    expect([seen, asked, exposures]).toEqual([['/account pro', '/goodbye free'], ['/goodbye'], ['pro ann']]);
  });

  test('between static pages does not flicker for a user who stays', async () => {
    const { seen, go } = await openAnnsPage(...[1, 2].map(() => () => answer(ann())));
    await go('/first');
    await go('/second');
    expect(seen).toEqual(['/account pro', '/first pro', '/second pro']);
  });

  test('goes on without flags while the request for the visitor fails, and tries until it works', async () => {
    const { seen, go, logged } = await openAnnsPage(...Array(6).fill(failure), visitor);
    await go('/goodbye');
    expect(seen.filter((one) => one.startsWith('/goodbye'))).toEqual(['/goodbye none']);
    await pass(60_000);
    expect(seen.at(-1)).toBe('/goodbye free');
    expect(logged.filter((line) => line.includes('HTTP 502'))).toHaveLength(1);
  });

  test('waits for a request that hangs no longer than the timeout', async () => {
    const { seen, go } = await openAnnsPage(() => new Promise(() => {}));
    await go('/goodbye');
    expect(seen).toEqual(['/account pro']);
    await pass(3000);
    expect(seen.filter((one) => one.startsWith('/goodbye'))).toEqual(['/goodbye none']);
  });

  test('that stays on a static page asks again', async () => {
    const { seen, go } = await openAnnsPage(() => answer(ann()), visitor);
    await go('/help');
    await go('/help');
    expect(seen).toEqual(['/account pro', '/help pro', '/help free']);
  });

  test('does not wait in an app where nobody can sign in', async () => {
    const fixed = () => answer({ ...ann(), alwaysAnonymous: true });
    const { seen, go } = await openAnnsPage(fixed, () => new Promise(() => {}));
    await go('/first');
    await go('/second');
    await pass(60_000);
    expect(seen).toEqual(['/account pro', '/first pro', '/second pro']);
  });
});

test.each([
  [true, [['/']]],
  [false, []],
])('a guarded page whose flag flips, with updateOnConfigurationChanged: %s', async (live, expected) => {
  const backend = localFlags(FLAGS);
  const { Provider, router, wrapper } = createApp({ backend });
  render(<Provider flags={pageFor({ id: 'u1' })} gate={{ ...GATE, live, redirect: '/' }} />, { wrapper });
  await pass();
  act(() => backend.update({ hero: 'c' }));
  await pass(10);
  expect(router.replace.mock.calls).toEqual(expected);
});

test('two providers with neither name nor backend keep their flags apart', async () => {
  const providers = ['first', 'second'].map((hero) => {
    const { Provider } = createApp({ name: undefined });
    return (
      <Provider key={hero} flags={pageFor({ id: 'u1' }, { hero })}>
        <Hero />
      </Provider>
    );
  });
  render(providers);
  await pass();
  expect(document.body.textContent).toBe('firstsecond');
});
