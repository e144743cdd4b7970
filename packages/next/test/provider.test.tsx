/** @jest-environment jsdom */
import { act, render, screen } from '@testing-library/react';
import { createClient, localFlags } from 'halyard-flags';
import { createProvider } from 'halyard-flags/next-client';
import { useFeatureValue, useFlagClient } from 'halyard-flags/react';
import { AppRouterContext } from 'next/dist/shared/lib/app-router-context.shared-runtime';
import { Suspense } from 'react';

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
  const router = { refresh: jest.fn() };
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
