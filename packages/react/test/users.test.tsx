/** @jest-environment jsdom */
import { act, render } from '@testing-library/react';
import { localFlags, type FlagInput } from 'halyard-flags';
import { FeatureFlag, FlagExposure, FlagProvider, useExperiment, useFlagStatus } from 'halyard-flags/react';
import { Suspense, useEffect } from 'react';
import { manualBackend } from '../../../test-support/manualBackend';
import { renderToString } from './renderToString';
import { byUser, setUp, trial, Value } from './support';

const connect = setUp();
const step = (change: () => unknown) => act(async () => void change());
const request = (flags: FlagInput, id = 'u1', url?: string, experiments?) =>
  connect({ backend: localFlags(flags), experiments }).client.forContext({ id }, { url: url ?? '' });
const Status = () => useFlagStatus();

afterEach(() => history.replaceState(null, '', '/'));

describe("the provider's context", () => {
  const app = (client, context?, bootstrap?) => (
    <FlagProvider client={client} context={context} bootstrap={bootstrap}>
      <Value flag="who" />
    </FlagProvider>
  );

  test.each([undefined, null, false])('logs out at once as it becomes %s, snapshot and all', (nobody) => {
    const { client } = connect({ backend: manualBackend({ remote: true }) });
    const bootstrap = request({ who: 'admin' }).dehydrate();
    const { container, rerender } = render(app(client, { id: 'u1' }, bootstrap));
    expect(container.textContent).toBe('admin');
    rerender(app(client, nobody, bootstrap));
    expect([container.textContent, client.context]).toEqual(['fallback', { id: expect.any(String) }]);
  });

  test('logs out of a snapshot that each render parses anew', () => {
    const { client } = connect({ backend: manualBackend({ remote: true }) });
    const text = JSON.stringify(request({ who: 'admin' }).dehydrate());
    const { container, rerender } = render(app(client, { id: 'u1' }, JSON.parse(text)));
    rerender(app(client, undefined, JSON.parse(text)));
    expect(container.textContent).toBe('fallback');
  });

  test('may hold what never equals itself', () => {
    let count = 0;
    const context = {
      id: 'u1',
      since: new Date(NaN),
      get visits() {
        return count++;
      },
    };
    const { container } = render(app(connect({ backend: localFlags({ who: byUser('u1') }) }).client, context));
    expect(container.textContent).toBe('u1');
  });

  test("that was never given leaves the client's alone", () => {
    const { client } = connect({ backend: localFlags({ who: byUser('u1') }) });
    const { container, rerender } = render(app(client));
    rerender(app(client));
    expect(container.textContent).toBe('u1');
  });

  test('follows a change in place with the next render', () => {
    const who = { defaultValue: 'guest', rules: [{ condition: { roles: { $in: ['admin'] } }, force: 'admin' }] };
    const { client } = connect({ backend: localFlags({ who }) });
    const user = { id: 'u1', roles: ['admin'] };
    const { container, rerender } = render(app(client, user));
    user.roles.pop();
    rerender(app(client, user));
    expect(container.textContent).toBe('guest');
  });

  test.each([
    ['no client', () => undefined],
    ['a client that has the snapshot and no context', (bootstrap) => connect({ bootstrap, context: undefined }).client],
  ])('goes with the snapshot, with %s', (_, clientOf) => {
    const bootstrap = request({ who: 'Ada' }).dehydrate();
    const client = clientOf(bootstrap);
    const { container } = render(
      <FlagProvider client={client} bootstrap={client ? undefined : bootstrap} context={{ id: 'u1' }}>
        <Value flag="who" /> <Status />
      </FlagProvider>,
    );
    expect(container.textContent).toBe('Ada ready');
  });

  test('written inline does not bring back a superseded snapshot', async () => {
    const backend = manualBackend();
    const { client } = connect({ backend });
    const bootstrap = request({ who: 'open' }).dehydrate();
    const { container, rerender } = render(app(client, { id: 'u1' }, bootstrap));
    await step(() => backend.answer({ who: 'paused' }));
    await step(backend.fail);
    rerender(app(client, { id: 'u1' }, bootstrap));
    expect(container.textContent).toBe('paused');
  });

  test("keeps an earlier page's chosen flags for going back", () => {
    const { client } = connect();
    const pages = ['who', 'other'].map((key) => request({ who: 'Ada', other: 1 }).dehydrate([key]));
    const { container, rerender } = render(app(client, { id: 'u1' }, pages[0]));
    for (const page of [pages[1], pages[0]]) rerender(app(client, { id: 'u1' }, page));
    expect(container.textContent).toBe('Ada');
  });
});

describe('no exposure fires for', () => {
  test.each([
    ['leaves as the user becomes known', 'u1', true],
    ['names another user', 'u2', false],
  ])('a waiting <FlagExposure> that %s', async (_, id, closed) => {
    const { client, exposures } = connect({ backend: localFlags({ closed }), context: Promise.resolve({ id }) });
    render(
      <FlagProvider client={client}>
        <FeatureFlag
          flag="closed"
          fallback={<FlagExposure snapshot={request({ cta: trial(1) }).dehydrate(['cta'])} />}
        />
      </FlagProvider>,
    );
    await step(() => {});
    expect([client.status, exposures]).toEqual(['ready', []]);
  });

  test('a reader that a Suspense boundary hides', async () => {
    const { client, exposures } = connect({ backend: localFlags({ cta: trial(1) }) });
    function Never(): never {
      throw new Promise(() => {});
    }
    const app = (hidden: boolean) => (
      <FlagProvider client={client}>
        <Suspense>
          <Value flag="cta" /> {hidden && <Never />}
        </Suspense>
      </FlagProvider>
    );
    const { rerender } = render(app(false));
    await step(() => rerender(app(true)));
    await step(() => client.setContext({ id: 'u2' }));
    expect(exposures).toEqual(['u1 b']);
    await step(() => rerender(app(false)));
    expect(exposures).toEqual(['u1 b', 'u2 b']);
  });
});

describe('an experiment that depends on the address', () => {
  const promo = { key: 'promo', variations: ['a', 'b'], weights: [1, 0] };
  const onShop = { ...promo, weights: [0, 1], urlPatterns: [{ type: 'simple' as const, pattern: '/shop*' }] };
  const Inline = ({ experiment }) => useExperiment(experiment).value;

  test('is not exposed on the next page, whose router sets the address in an effect', async () => {
    history.replaceState(null, '', '/shop');
    const { client, exposures } = connect({ backend: localFlags({}) });
    function Router({ path }) {
      useEffect(() => history.pushState(null, '', path), [path]);
      return path === '/about' && <Inline experiment={onShop} />;
    }
    const app = (path) => (
      <FlagProvider client={client}>
        <Router path={path} />
      </FlagProvider>
    );
    const { container, rerender } = render(app('/shop'));
    await step(() => rerender(app('/about')));
    expect([container.textContent, exposures]).toEqual(['a', []]);
  });

  describe.each([
    ['`urlPatterns`', <Inline experiment={onShop} />],
    ['`?promo=1`', <Inline experiment={promo} />],
    ['`?promo=1` for a flag', <Value flag="cta" />],
  ])('by %s', (_, page) => {
    const url = '/shop?promo=1';
    const flags = { cta: trial(0, 'promo') };

    test.each([
      ['knew the address', url, true, { forceByQuery: true }],
      ['let no visitor choose', url, true, {}],
      ['did not know it', undefined, true, { forceByQuery: true }],
      ['did not know it, and sent no snapshot', undefined, false, { forceByQuery: true }],
    ])('hydrates from a server that %s', async (_, known, sendsSnapshot, experiments) => {
      const reader = request(flags, 'u1', known, experiments);
      const container = document.body.appendChild(document.createElement('div'));
      container.innerHTML = renderToString(<FlagProvider client={reader}>{page}</FlagProvider>);
      const bootstrap = sendsSnapshot ? reader.dehydrate() : undefined;
      history.replaceState(null, '', url);
      const { client } = connect({ backend: localFlags(flags), bootstrap, experiments: { forceByQuery: true } });
      const app = <FlagProvider client={client}>{page}</FlagProvider>;
      await step(() => render(app, { container, hydrate: true, onRecoverableError: console.error }));
      expect(container.textContent).toBe('b');
    });
  });
});

test("a hook from another build of the package finds this one's provider", () => {
  const react = jest.requireActual('react');
  let other;
  jest.isolateModules(() => {
    jest.doMock('react', () => react);
    other = jest.requireActual('halyard-flags/react');
  });
  const Reader = () => other.useFeatureValue('a', '');
  const { container } = render(
    <FlagProvider client={connect({ backend: localFlags({ a: 'found' }) }).client}>
      <Reader />
    </FlagProvider>,
  );
  expect([other.FlagProvider === FlagProvider, container.textContent]).toEqual([false, 'found']);
});
