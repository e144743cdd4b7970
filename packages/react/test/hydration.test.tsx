/** @jest-environment jsdom */
import { act, render } from '@testing-library/react';
import { localFlags, type FlagInput, type Snapshot } from 'halyard-flags';
import { FeatureFlag, FlagExposure, FlagProvider, useFlagStatus, type FlagProviderProps } from 'halyard-flags/react';
import { lazy, startTransition, StrictMode, Suspense, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { manualBackend } from '../../../test-support/manualBackend';
import { renderToString } from './renderToString';
import { byUser, setUp, trial, Value } from './support';

const connect = setUp();
const step = (change: () => unknown) => act(async () => void change());
const request = (flags: FlagInput, id = 'u1') => connect({ backend: localFlags(flags) }).client.forContext({ id });
const Status = () => <i>{useFlagStatus()}</i>;

/** Hydrates the HTML of `server` with `browser`. A mismatch reaches the console, which fails the test. */
function hydrate(server: ReactNode, browser: ReactNode) {
  const container = document.body.appendChild(document.createElement('div'));
  container.innerHTML = renderToString(server);
  const onRecoverableError = console.error;
  return act(async () => render(browser, { container, hydrate: true, onRecoverableError }));
}

describe.each(['the provider', 'createClient'])('a snapshot given to %s', (receiver) => {
  /** Renders `flags` on a server, and hydrates with a client whose cache holds other values. */
  async function load(flags: FlagInput, page: (inBrowser: boolean) => ReactNode) {
    const reader = request(flags);
    const snapshot = reader.dehydrate();
    const [toProvider, toClient] = receiver === 'the provider' ? [snapshot, undefined] : [undefined, snapshot];
    const backend = manualBackend();
    const connected = connect({ backend, bootstrap: toClient, autoStart: false });
    backend.answer({ cta: trial(0), banner: false }, { cached: true });
    const view = await hydrate(
      <FlagProvider client={reader}>{page(false)}</FlagProvider>,
      <FlagProvider client={connected.client} bootstrap={toProvider}>
        {page(true)}
      </FlagProvider>,
    );
    return { backend, ...connected, ...view };
  }

  test('wins over a cache that disagrees, fires its exposure, and gives way to the backend', async () => {
    const commits: string[] = [];
    const { container, backend, exposures } = await load({ cta: trial(1), banner: true }, (inBrowser) => (
      <>
        <Value flag="cta" commits={inBrowser ? commits : undefined} /> <Status />{' '}
        <FeatureFlag flag="banner" initializing="loading" fallback="off">
          on
        </FeatureFlag>
      </>
    ));
    expect(container.textContent).toBe('b ready on');
    expect(exposures).toEqual(['u1 b']);
    expect(backend.calls).toEqual(['start']);

    await step(() => backend.answer({ cta: trial(1), banner: false }));
    expect(container.textContent).toBe('b ready off');
    expect(commits).toEqual(['b']);
    expect(exposures).toEqual(['u1 b']);
  });

  test('hydrates a boundary that comes after newer flags, which then follow', async () => {
    let arrive!: () => void;
    const Late = lazy(
      () => new Promise<{ default: typeof Value }>((done) => (arrive = () => done({ default: Value }))),
    );
    const commits: string[] = [];
    const { container, backend } = await load({ text: 'server' }, (inBrowser) => (
      <>
        <Value flag="text" />{' '}
        <Suspense fallback="waiting">
          {inBrowser ? <Late flag="text" commits={commits} /> : <Value flag="text" />}
        </Suspense>
      </>
    ));
    const element = container.lastElementChild;
    await step(() => backend.answer({ text: 'newer' }));
    expect(container.textContent).toBe('newer server');
    await step(arrive);
    expect(container.textContent).toBe('newer newer');
    expect(commits).toEqual(['server', 'newer']);
    expect(container.lastElementChild).toBe(element);
  });
});

test('without a snapshot, a cache waits until the fallback has hydrated', async () => {
  const page = (client: FlagProviderProps['client']) => (
    <FlagProvider client={client}>
      <Value flag="text" /> <Status />
    </FlagProvider>
  );
  const backend = manualBackend();
  const { client } = connect({ backend, autoStart: false });
  backend.answer({ text: 'cached' }, { cached: true });
  const { container } = await hydrate(page(connect({ backend: manualBackend() }).client), page(client));
  expect(container.textContent).toBe('cached stale');
});

describe('navigating to another snapshot', () => {
  const flags = { who: byUser('u1', 'u2'), cta: trial(1) };

  function start(options: Parameters<typeof connect>[0]) {
    const connected = connect(options);
    const [stays, arrives]: string[][] = [[], []];
    const app = (bootstrap: Snapshot, id: string, page?: ReactNode) => (
      <FlagProvider client={connected.client} bootstrap={bootstrap} context={{ id }}>
        <Value flag="who" commits={stays} /> <Value flag="cta" /> {page}
      </FlagProvider>
    );
    const { rerender } = render(app(request(flags).dehydrate(), 'u1'));
    const navigate = (snapshot: Snapshot, id: string) =>
      step(() => rerender(app(snapshot, id, <Value flag="who" commits={arrives} />)));
    return { ...connected, stays, arrives, navigate };
  }

  test.each([
    ['no backend', () => undefined],
    ['a backend that has not answered', () => manualBackend()],
    ['a remote backend', () => manualBackend({ remote: true })],
    ['live rules', () => localFlags(flags)],
  ])("with %s gives the new page the new user's values from its first commit", async (_, backend) => {
    const { navigate, stays, arrives, exposures, client, logger } = start({ backend: backend() });
    await navigate(request(flags, 'u2').dehydrate(), 'u2');
    expect([stays, arrives]).toEqual([['u1', 'u2'], ['u2']]);
    expect(exposures).toEqual(['u1 b', 'u2 b']);
    expect(client.status).toBe('ready');
    expect(logger.error).not.toHaveBeenCalled();
  });

  test('applies newer values for the same user', async () => {
    const { navigate, stays, arrives } = start({});
    await navigate(request({ who: 'renamed' }).dehydrate(), 'u1');
    expect([stays, arrives]).toEqual([['u1', 'renamed'], ['renamed']]);
  });

  test('does not undo what the backend has confirmed', async () => {
    const { navigate, stays, arrives } = start({ backend: localFlags(flags) });
    await navigate(request({ who: 'outdated' }).dehydrate(), 'u1');
    expect(stays).toEqual(['u1']);
    expect(arrives!.at(-1)).toBe('u1');
  });

  test('never paints an outdated snapshot over what the backend has confirmed', async () => {
    const { client } = connect({ backend: localFlags(flags) });
    const app = (bootstrap: Snapshot, page?: ReactNode) => (
      <FlagProvider client={client} bootstrap={bootstrap}>
        {page}
      </FlagProvider>
    );
    const container = document.createElement('div');
    const root = createRoot(container);
    act(() => root.render(app(request(flags).dehydrate())));
    // `act` would run every effect at once. Without it, the observer sees what a browser could paint.
    const painted = new Promise((resolve) => {
      new MutationObserver(() => resolve(container.textContent)).observe(container, { childList: true });
    });
    const environment = jest.replaceProperty(globalThis as never, 'IS_REACT_ACT_ENVIRONMENT', false as never);
    startTransition(() => root.render(app(request({ who: 'outdated' }).dehydrate(), <Value flag="who" />)));
    const text = await painted;
    root.unmount();
    environment.restore();
    expect(text).toBe('u1');
  });

  test("never brings back an earlier user's snapshot", async () => {
    const { client } = connect({ backend: manualBackend({ remote: true }) });
    const bootstrap = request(flags).dehydrate();
    const app = (key: number) => (
      <FlagProvider key={key} client={client} bootstrap={bootstrap}>
        <Value flag="who" />
      </FlagProvider>
    );
    const { container, rerender } = render(app(1));
    await step(() => client.setContext({ id: 'u2' }, { reset: true }));
    rerender(app(2));
    expect(container.textContent).toBe('fallback');
  });
});

describe('<FlagExposure>', () => {
  const rendered = () => request({ cta: trial(1), unseen: trial(1, 'unseen') });

  function show(snapshot: Snapshot, options: Parameters<typeof connect>[0], beside?: ReactNode) {
    const connected = connect(options);
    const app = () => (
      <FlagProvider client={connected.client}>
        <FlagExposure snapshot={snapshot && { ...snapshot }} />
        {beside}
      </FlagProvider>
    );
    render(app(), { wrapper: StrictMode }).rerender(app());
    return connected;
  }

  test.each([
    ['no flags', () => manualBackend()],
    ['rules that give another variation', () => localFlags({ cta: trial(0) })],
  ])("fires the server's variation once, on a client with %s", (_, backend) => {
    expect(show(rendered().dehydrate(['cta']), { backend: backend() }).exposures).toEqual(['u1 b']);
  });

  test('and a hook that reads the same flag fire one exposure', () => {
    const backend = localFlags({ cta: trial(1) });
    expect(show(rendered().dehydrate(['cta']), { backend }, <Value flag="cta" />).exposures).toEqual(['u1 b']);
  });

  test('waits for a promised context, then stores the assignment', async () => {
    const store = () => ({ getAssignments: () => null, saveAssignments: jest.fn() });
    const server = connect({ backend: localFlags({ cta: trial(1) }), stickyBuckets: store() }).client;
    const stickyBuckets = store();
    const context = Promise.resolve({ id: 'u1' });
    const { exposures } = show(server.dehydrate(['cta']), { backend: manualBackend(), context, stickyBuckets });
    expect(exposures).toEqual([]);
    await step(() => {});
    expect(exposures).toEqual(['u1 b']);
    expect(stickyBuckets.saveAssignments).toHaveBeenCalledWith({
      attributeName: 'id',
      attributeValue: 'u1',
      assignments: { trial__0: '1' },
    });
  });

  test.each([
    ['of every flag', () => rendered().dehydrate()],
    ['that is missing', () => undefined as never],
  ])('refuses a snapshot %s, and names the remedy', (_, snapshot) => {
    const { exposures, logger } = show(snapshot(), { backend: manualBackend() });
    expect(exposures).toEqual([]);
    expect(String(logger.error.mock.calls[0])).toContain('dehydrate(keys)');
  });
});
