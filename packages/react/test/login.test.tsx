/** @jest-environment ./test-support/jsdomWithFetch.mjs */
import { act, render } from '@testing-library/react';
import { createClient, localFlags } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';
import { FeatureFlag, FlagProvider, useFeatureValue, useFlagClient, useFlagStatus } from 'halyard-flags/react';
import { Component, startTransition, StrictMode, Suspense, useEffect, useLayoutEffect, useState } from 'react';
import { MemoryRouter, Navigate, Route, Routes } from 'react-router';
import { manualBackend } from '../../../test-support/manualBackend';
import { until } from '../../../test-support/until';
import { renderToString } from './renderToString';
import { byUser, setUp, trial, Value } from './support';

const connect = setUp();
const step = (change: () => unknown) => act(async () => void change());
const who = byUser('ann', 'bob');
const [ann, bob] = [{ id: 'ann' }, { id: 'bob' }];

test('an admin who reloads a page whose fallback redirects stays on it', () => {
  const { client } = connect({ backend: localFlags({ who }), context: undefined });
  const admin = (
    <FeatureFlag flag="who" value="ann" fallback={<Navigate to="/" />}>
      admin
    </FeatureFlag>
  );
  const { container } = render(
    <StrictMode>
      <FlagProvider client={client} context={ann}>
        <MemoryRouter initialEntries={['/admin']}>
          <Routes>
            <Route path="/" element="home" />
            <Route path="/admin" element={admin} />
          </Routes>
        </MemoryRouter>
      </FlagProvider>
    </StrictMode>,
  );
  expect(container.textContent).toBe('admin');
});

test.each([useLayoutEffect, useEffect])(
  "an effect's flag, direct read and event are those of its user (%#)",
  (useSomeEffect) => {
    const { client } = connect({ backend: localFlags({ who }), context: undefined });
    const seen = [];
    client.on('track', ({ name, context }) => seen.push(`${name} ${context.id}`));
    function Page({ id }) {
      const flag = useFeatureValue('who', '');
      useSomeEffect(() => client.track(`${id} ${flag} ${client.getValue('who', '')}`), [id, flag]);
      return null;
    }
    const app = (user) => (
      <FlagProvider client={client} context={user}>
        <Page id={user.id} />
      </FlagProvider>
    );
    render(app(ann)).rerender(app(bob));
    expect(seen).toEqual(['ann ann ann ann', 'bob bob bob bob']);
  },
);

test('an equal context renders no reader again, and a new one renders each once', () => {
  const { client } = connect({ backend: localFlags({ who, layout: { columns: 2 } }), context: undefined });
  const renders = [];
  const Reader = () => void renders.push([useFeatureValue('who', ''), useFeatureValue('layout', {})]);
  const children = <Reader />;
  const app = (user) => <FlagProvider {...{ client, children }} context={{ ...user }} />;
  const { rerender } = render(app(ann));
  for (const user of [ann, bob, bob]) rerender(app(user));
  expect(renders.map(([name]) => name)).toEqual(['ann', 'bob']);
  expect(renders[1][1]).toBe(renders[0][1]);
});

describe('with `suspend` on the provider', () => {
  function suspending(autoStart = false) {
    const backend = manualBackend({ remote: true });
    const { client } = connect({ backend, context: undefined, autoStart });
    const commits = [];
    let setUser;
    function App() {
      const [user, set] = useState(ann);
      setUser = set;
      return (
        <FlagProvider client={client} context={user} suspend>
          {user.id} <Value flag="who" commits={commits} />
        </FlagProvider>
      );
    }
    const app = (
      <Suspense fallback="waiting">
        <App />
      </Suspense>
    );
    return { backend, client, commits, app, setUser: (user) => setUser(user) };
  }

  test.each([false, true])(
    'the user reaches the client under a boundary above it (autoStart: %s)',
    async (autoStart) => {
      const { backend, client, commits, app } = suspending(autoStart);
      const { container } = await act(async () => render(app));
      expect([container.textContent, client.context, backend.calls]).toEqual(['waiting', ann, ['start']]);
      await step(() => backend.answer({ who }));
      expect([container.textContent, commits]).toEqual(['ann ann', ['ann']]);
    },
  );

  test('a transition to another user ends, and commits no value under the wrong name', async () => {
    const { backend, client, commits, app, setUser } = suspending();
    const { container } = await act(async () => render(app));
    await step(() => backend.answer({ who }));
    await step(() => startTransition(() => setUser(bob)));
    expect(client.context).toEqual(bob);
    await step(() => backend.answer({ who }));
    expect([container.textContent, [...new Set(commits)], client.context]).toEqual(['bob bob', ['ann', 'bob'], bob]);
  });

  test('a read may opt out, and the status never suspends', async () => {
    const { client } = connect({ backend: manualBackend() });
    const Status = () => useFlagStatus();
    const { container } = render(
      <FlagProvider client={client} suspend>
        <Status /> <Value flag="who" suspend={false} />
      </FlagProvider>,
    );
    expect(container.textContent).toBe('initializing fallback');
  });
});

test('a provider inside another of the same client, with no user of its own, follows the outer one', () => {
  const { client } = connect({ backend: localFlags({ who }), context: undefined });
  const commits = [];
  const app = (user) => (
    <FlagProvider client={client} context={user}>
      <FlagProvider client={client} context={undefined}>
        <Value flag="who" commits={commits} />
      </FlagProvider>
    </FlagProvider>
  );
  render(app(ann)).rerender(app(bob));
  expect(commits).toEqual(['ann', 'bob']);
});

describe('on a server', () => {
  test('`context` is for that render alone, and the browser hydrates with the same', async () => {
    const [shared, own] = [1, 2].map(() => connect({ backend: localFlags({ who }), context: undefined }).client);
    const app = (client) => (
      <FlagProvider client={client} context={ann}>
        <Value flag="who" />
      </FlagProvider>
    );
    const container = document.createElement('div');
    container.innerHTML = renderToString(app(shared));
    expect([container.textContent, shared.context.id === 'ann']).toEqual(['ann', false]);
    await step(() => render(app(own), { container, hydrate: true, onRecoverableError: console.error }));
    expect(container.textContent).toBe('ann');
  });

  test("a page that the server rendered for the user stays while the browser's login is pending", async () => {
    const reader = connect({ backend: localFlags({ who, cta: trial(1) }) }).client.forContext(ann);
    const { client, exposures } = connect({
      backend: manualBackend({ remote: true }),
      context: ann,
      bootstrap: reader.dehydrate(),
    });
    const app = (client, user) => (
      <FlagProvider client={client} context={user}>
        <FeatureFlag flag="cta" initializing="loading">
          {(value) => value}
        </FeatureFlag>
      </FlagProvider>
    );
    const container = document.createElement('div');
    container.innerHTML = renderToString(app(reader, 'pending'));
    const { rerender } = render(app(client, 'pending'), {
      container,
      hydrate: true,
      onRecoverableError: console.error,
    });
    expect([container.textContent, exposures]).toEqual(['b', []]);
    await step(() => rerender(app(client, ann)));
    expect([container.textContent, client.status, exposures]).toEqual(['b', 'ready', ['ann b']]);
  });

  test("the client's `setContext` says what to do in its place", async () => {
    const { client, logger } = connect({ backend: localFlags({}) });
    let changed;
    const Page = () => void (changed = useFlagClient().setContext(bob));
    renderToString(<FlagProvider client={client.forContext(ann)} children={<Page />} />);
    expect([await changed, logger.error.mock.calls]).toEqual([
      'ready',
      [['[halyard]', expect.stringContaining("server's `context`")]],
    ]);
  });
});

describe.each(['its first render', 'an effect'])('a cached value that crashes %s', (where) => {
  test('is asked for again with no stream, so that the next visit has the mended one', async () => {
    localStorage.clear();
    let layout = { columns: null };
    const requests = [];
    async function fetch(url) {
      requests.push(new URL(url).pathname);
      return Response.json(
        { features: { layout: { defaultValue: layout } } },
        { headers: { 'x-sse-support': 'enabled' } },
      );
    }
    const backend = growthbook({ apiHost: 'http://127.0.0.1', clientKey: 'key', fetch });
    const first = createClient({
      backend: growthbook({ apiHost: 'http://127.0.0.1', clientKey: 'key', fetch, streaming: false }),
    });
    await first.ready();
    await first.close();
    layout = { columns: [2] };
    requests.length = 0;

    class Boundary extends Component {
      state = {};
      static getDerivedStateFromError = () => ({ failed: true });
      render = () => (this.state.failed ? 'crashed' : this.props.children);
    }
    function Page() {
      const { columns } = useFeatureValue('layout', { columns: [] });
      useEffect(() => void columns.join());
      return where === 'an effect' ? 'shown' : columns.join() && 'shown';
    }
    const visit = (client) =>
      render(<Boundary children={<FlagProvider client={client} children={<Page />} />} />, { onCaughtError() {} });

    expect(visit(createClient({ backend, autoStart: false })).container.textContent).toBe('crashed');
    await until(() => expect(localStorage.getItem('halyard:v1:cache')).toContain('[2]'));
    expect(requests).toEqual(['/api/features/key']);
    const next = createClient({ backend, autoStart: false });
    expect(visit(next).container.textContent).toBe('shown');
    await next.close();
  });
});
