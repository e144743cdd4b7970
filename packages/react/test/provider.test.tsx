/** @jest-environment jsdom */
import { act, render, renderHook } from '@testing-library/react';
import { localFlags } from 'halyard-flags';
import { FeatureFlag, FlagProvider, useExperiment, useFeatureValue, useFlagClient } from 'halyard-flags/react';
import { memo, startTransition, StrictMode, Suspense, useState } from 'react';
import { manualBackend } from '../../../test-support/manualBackend';
import { byUser, setUp, trial, Value } from './support';

const connect = setUp();

describe('the provider', () => {
  test('does not render its readers when it renders', () => {
    const { client } = connect({ backend: localFlags({ a: 1 }) });
    const read = jest.fn(() => useFeatureValue('a', 0));
    const Reader = memo(read);
    const app = () => (
      <FlagProvider client={client} context={{ id: 'u1' }}>
        <Reader />
      </FlagProvider>
    );
    render(app()).rerender(app());
    expect(read).toHaveBeenCalledTimes(1);
  });

  test('moves its readers to a new client in the same render, and stops the old one', async () => {
    const backends = [manualBackend(), manualBackend()];
    const [before, after] = backends.map((backend, index) => {
      const { client } = connect({ backend, autoStart: false });
      backend.answer({ a: `client ${index}` });
      return client;
    });
    const commits: string[] = [];
    const app = (client: typeof before) => (
      <FlagProvider client={client!}>
        <Value flag="a" commits={commits} />
      </FlagProvider>
    );
    const { rerender } = render(app(before));
    await act(async () => rerender(app(after)));
    act(() => backends[0]!.answer({ a: 'late' }));
    expect(commits).toEqual(['client 0', 'client 1']);
    expect(backends.map(({ calls }) => calls)).toEqual([['start', 'stop'], ['start']]);
  });

  test('shares a client with another, which goes on when one unmounts', async () => {
    const backend = manualBackend();
    const { client } = connect({ backend, autoStart: false });
    const app = (
      <FlagProvider client={client}>
        <Value flag="a" />
      </FlagProvider>
    );
    const [one, other] = [render(app), render(app)];
    await act(async () => one.unmount());
    act(() => backend.answer({ a: 'live' }));
    expect(other.container.textContent).toBe('live');
    expect(backend.calls).toEqual(['start']);
  });

  test('that is nearest gives useFlagClient its client', () => {
    const [outer, inner] = [connect({ backend: localFlags({}) }), connect({ backend: localFlags({}) })];
    const { result } = renderHook(useFlagClient, {
      wrapper: ({ children }) => (
        <FlagProvider client={outer.client}>
          <FlagProvider client={inner.client}>{children}</FlagProvider>
        </FlagProvider>
      ),
    });
    expect(result.current).toBe(inner.client);
  });

  test('sets a changed context before new readers fire their exposures', () => {
    const { client, exposures } = connect({ backend: localFlags({ cta: trial(1), who: byUser('u1', 'u2') }) });
    const { container, rerender } = render(<FlagProvider client={client} context={{ id: 'u1' }} />);
    rerender(
      <FlagProvider client={client} context={{ id: 'u2' }}>
        <Value flag="who" /> <Value flag="cta" />
      </FlagProvider>,
    );
    expect(container.textContent).toBe('u2 b');
    expect(exposures).toEqual(['u2 b']);
  });

  test("leaves the app's own context changes alone while its context is equal", () => {
    const { client } = connect({ backend: localFlags({}) });
    const { rerender } = render(<FlagProvider client={client} context={{ id: 'u2' }} />);
    act(() => void client.updateContext({ plan: 'pro' }));
    rerender(<FlagProvider client={client} context={{ id: 'u2' }} />);
    expect(client.context).toEqual({ id: 'u2', plan: 'pro' });
  });

  test('under StrictMode starts a client from a component once, and fires one exposure', async () => {
    const backend = manualBackend();
    const created: ReturnType<typeof connect>[] = [];
    const create = () =>
      created[created.push(connect({ backend: localFlags({ cta: trial(1) }), autoStart: false })) - 1]!;
    function App() {
      const [{ client }] = useState(create);
      const [counted] = useState(() => connect({ backend, autoStart: false }));
      return (
        <FlagProvider client={counted.client}>
          <FlagProvider client={client}>
            <Value flag="cta" />
          </FlagProvider>
        </FlagProvider>
      );
    }
    const { unmount } = await act(async () => render(<App />, { wrapper: StrictMode }));
    expect(backend.calls).toEqual(['start']);
    expect(created.flatMap(({ exposures }) => exposures)).toEqual(['u1 b']);
    await act(async () => unmount());
    expect(backend.calls).toEqual(['start', 'stop']);
  });
});

describe('a hook', () => {
  function inProvider<T, P>(hook: (props: P) => T, initialProps?: P) {
    const { client, exposures } = connect({ backend: localFlags({}) });
    const { events } = client.internals();
    const entries = () =>
      [events.listeners.get('update'), events.followers.get('layout')].flatMap((group) => [...group]);
    const wrapper = (props: object) => <FlagProvider client={client} {...props} />;
    return { entries, exposures, ...renderHook(hook, { wrapper, initialProps }) };
  }

  test('with inline arguments subscribes once', () => {
    const { entries, rerender } = inProvider(() => [
      useFeatureValue('layout', { columns: [1] }, { updateOnContextChanged: false }),
      useExperiment({ key: 'inline', variations: [{ size: 1 }, { size: 2 }] }),
    ]);
    const first = entries();
    rerender();
    rerender();
    expect([first.length, entries()]).toEqual([2, first]);
  });

  test('gives a changed fallback in the same render', () => {
    const { result, rerender } = inProvider((columns: number) => useFeatureValue('layout', { columns }), 1);
    rerender(2);
    expect(result.current).toEqual({ columns: 2 });
  });

  test('takes elements and functions as variations', () => {
    const { result, rerender, exposures } = inProvider((label: string) => {
      const variation = { element: <b>{label}</b>, text: () => label };
      return useExperiment({ key: 'inline', variations: [variation, variation] }).value.text();
    }, 'first');
    rerender('second');
    expect(result.current).toBe('second');
    expect(exposures).toHaveLength(1);
  });

  test('keeps its kept value through a transition to another key that is abandoned', async () => {
    const backend = localFlags({ a: 'first', b: 'other' });
    const { client } = connect({ backend });
    function Stall({ flag }: { flag: string }) {
      if (flag === 'b') throw new Promise(() => {});
      return null;
    }
    const app = (flag: string) => (
      <FlagProvider client={client}>
        <Suspense>
          <Value flag={flag} updateOnConfigurationChanged={false} />
          <Stall flag={flag} />
        </Suspense>
      </FlagProvider>
    );
    const { container, rerender } = render(app('a'));
    act(() => backend.update({ a: 'second', b: 'other' }));
    await act(async () => startTransition(() => rerender(app('b'))));
    rerender(app('a'));
    expect(container.textContent).toBe('first');
  });
});

describe('<FeatureFlag>', () => {
  test('hands the value to a function, and shows nothing for `initializing={null}`', () => {
    const backend = manualBackend();
    const { container } = render(
      <FlagProvider client={connect({ backend }).client}>
        <FeatureFlag flag="limit" fallback="none" initializing={null}>
          {(limit) => `up to ${limit}`}
        </FeatureFlag>
      </FlagProvider>,
    );
    const texts = [container.textContent];
    for (const limit of [5, 9, 0]) {
      act(() => backend.answer({ limit }));
      texts.push(container.textContent);
    }
    expect(texts).toEqual(['', 'up to 5', 'up to 9', 'none']);
  });
});
