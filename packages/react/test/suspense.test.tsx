/** @jest-environment jsdom */
import { act, render } from '@testing-library/react';
import type { FlagClient } from 'halyard-flags';
import { FeatureFlag, FlagProvider, useExperiment } from 'halyard-flags/react';
import { StrictMode, Suspense, type ReactNode } from 'react';
import { manualBackend } from '../../../test-support/manualBackend';
import { setUp, trial, Value } from './support';

const connect = setUp();
const step = (change: () => unknown) => act(async () => void change());
const pass = (time: number) => act(() => jest.advanceTimersByTimeAsync(time));

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const layouts = {
  below: (client: FlagClient, children: ReactNode) => (
    <FlagProvider client={client}>
      <Suspense fallback="waiting">{children}</Suspense>
    </FlagProvider>
  ),
  above: (client: FlagClient, children: ReactNode) => (
    <Suspense fallback="waiting">
      <FlagProvider client={client}>{children}</FlagProvider>
    </Suspense>
  ),
};

describe.each(['below', 'above'] as const)('with the boundary %s the provider of an unstarted client', (place) => {
  async function mount(children: ReactNode, { client } = connect({ backend, autoStart: false, timeout: 3000 })) {
    return act(async () => render(layouts[place](client, children), { wrapper: StrictMode }));
  }
  let backend: ReturnType<typeof manualBackend>;
  beforeEach(() => void (backend = manualBackend({ remote: true })));

  test('a read commits no other value first, on one connection that ends with the provider', async () => {
    const commits: string[] = [];
    const connected = connect({ backend, autoStart: false });
    const { container, unmount } = await mount(<Value flag="cta" suspend commits={commits} />, connected);
    expect(container.textContent).toBe('waiting');
    expect(backend.calls).toEqual(['start']);

    await step(() => backend.answer({ cta: trial(1) }));
    expect(new Set(commits)).toEqual(new Set(['b']));
    expect(connected.exposures).toEqual(['u1 b']);
    await pass(10_000);
    expect(backend.calls).toEqual(['start']);
    await step(unmount);
    expect(backend.calls).toEqual(['start', 'stop']);
  });

  test('a read gives the fallback at the timeout, and the flag when it comes', async () => {
    const { container } = await mount(<Value flag="a" suspend />);
    await pass(2999);
    expect(container.textContent).toBe('waiting');
    await pass(1);
    expect(container.textContent).toBe('fallback');
    await step(() => backend.answer({ a: 'late' }));
    expect(container.textContent).toBe('late');
  });

  test('an app that unmounts during the wait leaves the client stopped', async () => {
    const { unmount } = await mount(<Value flag="a" suspend />);
    await step(unmount);
    await pass(10_000);
    expect(backend.calls).toEqual(['start', 'stop']);
  });

  test('a read does not suspend for the same user, but does for another', async () => {
    const connected = connect({ backend, autoStart: false });
    const { container } = await mount(<Value flag="a" suspend />, connected);
    await step(() => backend.answer({ a: 'first' }));
    await step(() => connected.client.updateContext({ team: 'blue' }));
    expect(container.textContent).toBe('first');

    await step(() => connected.client.setContext({ id: 'u3' }));
    expect(container.textContent).toContain('waiting');
    await step(() => backend.answer({ a: 'third' }));
    expect(container.textContent).toBe('third');
    expect(backend.calls).toEqual(['start']);
  });

  test('a read of an overridden flag does not suspend', async () => {
    const connected = connect({ backend, autoStart: false });
    connected.client.override('a', 'forced');
    const { container } = await mount(<Value flag="a" suspend />, connected);
    expect(container.textContent).toBe('forced');
  });

  test('a read stops waiting when its flag is overridden', async () => {
    const connected = connect({ backend, autoStart: false });
    const { container } = await mount(<Value flag="a" suspend />, connected);
    await step(() => connected.client.override('a', 'forced'));
    expect(container.textContent).toBe('forced');
  });

  test('a read that is served early leaves the client running for one that still waits', async () => {
    const connected = connect({ backend, autoStart: false });
    const readers = ['a', 'b'].map((flag) => <Value key={flag} flag={flag} suspend />);
    const { container } = await mount(readers, connected);
    await step(() => connected.client.override('a', 'forced '));
    await pass(10_000);
    expect(backend.calls).toEqual(['start']);
    await step(() => backend.answer({ b: 'late' }));
    expect(container.textContent).toBe('forced late');
  });

  test('a gate mounts neither branch until it knows', async () => {
    const Fallback = jest.fn(() => 'off');
    const { container } = await mount(
      <FeatureFlag flag="a" suspend fallback={<Fallback />}>
        on
      </FeatureFlag>,
    );
    await step(() => backend.answer({ a: true }));
    expect(container.textContent).toBe('on');
    expect(Fallback).not.toHaveBeenCalled();
  });

  test('an inline experiment waits for a promised context', async () => {
    let identify!: (context: { id: string }) => void;
    const context = new Promise<{ id: string }>((resolve) => (identify = resolve));
    const connected = connect({ backend, context, autoStart: false });
    const Trial = () => useExperiment(trial(1).rules[0]!, { suspend: true }).value;
    const { container } = await mount(<Trial />, connected);
    expect(container.textContent).toBe('waiting');
    await step(() => identify({ id: 'u2' }));
    expect(container.textContent).toBe('b');
    expect(connected.exposures).toEqual(['u2 b']);
  });
});
