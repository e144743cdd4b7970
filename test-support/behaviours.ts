import { createClient, localFlags, type ClientOptions, type FlagClient, type FlagInput } from 'halyard-flags';
import type { Adapter, App, Part } from './binding';
import { manualBackend } from './manualBackend';

export type { Adapter, App, Part };

/** A flag whose experiment gives everyone the variation with this index. */
const trial = (winner: 0 | 1) => ({
  defaultValue: 'none',
  rules: [{ key: 'trial', variations: ['a', 'b'], weights: winner ? [0, 1] : [1, 0] }],
});
const byPlan = (free: unknown, pro: unknown) => ({
  defaultValue: free,
  rules: [{ condition: { plan: 'pro' }, force: pro }],
});
const inline = { key: 'inline', variations: ['free', 'pro'], weights: [0, 1], condition: { plan: 'pro' } };

/** A part that records what it reports. */
function part(kind: Part['kind'], fields: Partial<Part> = {}) {
  const renders: unknown[] = [];
  return { kind, ...fields, renders, report: (rendered: unknown) => void renders.push(rendered) };
}
const value = (key: string, fallback: unknown, fields?: Partial<Part>) => part('value', { key, fallback, ...fields });
const gate = (key: string, fields?: Partial<Part>) => part('gate', { key, ...fields });
const shown = (app: App) => app.texts().map((text) => JSON.parse(text));
const subscriptions = (client: FlagClient) => client.internals().options.events.listeners.get('update')?.size ?? 0;

/** Defines the tests that every binding must pass. */
export function describeBehaviours(adapter: Adapter) {
  const { act } = adapter;
  const apps = new Set<App>();
  const clients: FlagClient[] = [];
  const logger = { debug() {}, error: jest.fn() };

  function connect(options: ClientOptions) {
    const client = createClient({ context: { id: 'u1' }, storage: false, timeout: 60_000, logger, ...options });
    const exposures: string[] = [];
    client.on('exposure', ({ experiment, result }) => {
      exposures.push(`${experiment.key} ${result.hashValue} ${result.value}`);
    });
    clients.push(client);
    return { client, exposures };
  }

  function local(flags: FlagInput, options?: ClientOptions) {
    const backend = localFlags(flags);
    const update = (next: FlagInput) => act(() => backend.update(next));
    return { backend, update, ...connect({ backend, ...options }) };
  }

  function remote(options?: ClientOptions) {
    const backend = manualBackend({ remote: true });
    const answer = (flags: FlagInput) => act(() => backend.answer(flags));
    return { backend, answer, ...connect({ backend, ...options }) };
  }

  const switchUser = (client: FlagClient, id: string, plan = 'free') => act(() => void client.setContext({ id, plan }));

  async function mount(client: FlagClient, ...parts: Part[]) {
    const app = await adapter.mount(client, parts);
    apps.add(app);
    return app;
  }

  async function unmount(app: App) {
    apps.delete(app);
    await app.unmount();
    await act(() => {});
  }

  describe('as in every binding', () => {
    afterEach(async () => {
      for (const app of apps) await unmount(app);
      for (const client of clients.splice(0)) await client.close();
      // The client catches what its listeners throw, so a fault in a binding would otherwise pass unseen.
      const logged = logger.error.mock.calls.splice(0).map((parts) => parts.map(String).join(' '));
      expect(logged.filter((message) => !message.includes('The backend is down.'))).toEqual([]);
    });

    describe('a reader', () => {
      test('has the value in its only render', async () => {
        const { client } = local({ theme: 'dark' });
        const parts = [value('theme', 'light'), part('isOn', { key: 'theme' }), part('feature', { key: 'theme' })];
        const app = await mount(client, ...parts);
        expect(shown(app)).toMatchObject(['dark', true, { flagKey: 'theme', value: 'dark', source: 'defaultValue' }]);
        expect(parts.map(({ renders }) => renders.length)).toEqual([1, 1, 1]);
      });

      test('gives the fallback while loading, for an unknown flag and for another type', async () => {
        const { client, answer } = remote();
        const app = await mount(
          client,
          ...['known', 'unknown', 'text'].map((key) => part('feature', { key, fallback: 1 })),
        );
        expect(shown(app)).toMatchObject(Array(3).fill({ value: 1, errorCode: 'PROVIDER_NOT_READY' }));
        await answer({ known: 0, text: 'two' });
        expect(shown(app).map(({ value, errorCode }) => [value, errorCode])).toEqual([
          [0, undefined],
          [1, 'FLAG_NOT_FOUND'],
          [1, 'TYPE_MISMATCH'],
        ]);
      });

      test('does not render when another flag changes', async () => {
        const { client, update } = local({ a: 1, b: 1 });
        const ofA = [value('a', 0), part('feature', { key: 'a' }), part('isOn', { key: 'a' }), gate('a')];
        const ofB = value('b', 0);
        await mount(client, ...ofA, ofB);
        await update({ a: 1, b: 2 });
        expect(ofA.map(({ renders }) => renders.length)).toEqual([1, 1, 1, 1]);
        expect(ofB.renders).toEqual([1, 2]);
      });

      test('does not render for an equal JSON value', async () => {
        const { client, update } = local({ layout: { columns: [1, 2], dense: true } });
        const parts = [value('layout', {}), part('feature', { key: 'layout' })];
        await mount(client, ...parts);
        await update({ layout: { dense: true, columns: [1, 2] } });
        expect(parts.map(({ renders }) => renders.length)).toEqual([1, 1]);
      });

      test('of a value does not render when only the reason changes', async () => {
        const { client } = local({ theme: byPlan('dark', 'dark'), limit: byPlan(1, 2) });
        const parts = [value('theme', ''), part('isOn', { key: 'limit' }), part('feature', { key: 'theme' })];
        await mount(client, ...parts);
        await switchUser(client, 'u1', 'pro');
        expect(parts.map(({ renders }) => renders.length)).toEqual([1, 1, 2]);
      });

      test("has a changed key's value in that same render, and follows only the new flag", async () => {
        const { client, update } = local({ a: 'a1', b: 'b1' });
        const reader = value('a', '');
        const app = await mount(client, reader);
        await app.setKey(0, 'b');
        await update({ a: 'a2', b: 'b1' });
        await update({ a: 'a2', b: 'b2' });
        expect(reader.renders).toEqual(['a1', 'b1', 'b2']);
        expect(subscriptions(client)).toBe(1);
      });

      test('does not lose a change between render and subscription', async () => {
        const { client, backend } = local({ a: 'before' });
        const app = await mount(client, value('a', '', { beforeSubscription: () => backend.update({ a: 'after' }) }));
        expect(shown(app)).toEqual(['after']);
      });

      test('keeps the identity of an inline object fallback', async () => {
        const { client } = local({});
        const reader = value('layout', { columns: 2 });
        const app = await mount(client, reader);
        await app.rerender();
        expect(shown(app)).toEqual([{ columns: 2 }]);
        expect(new Set(reader.renders).size).toBe(1);
      });

      test('of the status follows it through every state', async () => {
        const { client, backend, answer } = remote();
        const status = part('status');
        await mount(client, status);
        await act(backend.fail);
        await answer({ a: 1 });
        await answer({ a: 2 });
        await switchUser(client, 'u2');
        await answer({ a: 3 });
        await act(backend.fail);
        expect(status.renders).toEqual(['initializing', 'error', 'ready', 'reconciling', 'ready', 'stale']);
      });

      test('keeps its value while reconciling', async () => {
        const { client, answer } = remote();
        await answer({ a: 'first' });
        const reader = value('a', '');
        await mount(client, reader);
        await switchUser(client, 'u2');
        await answer({ a: 'second' });
        expect(reader.renders).toEqual(['first', 'second']);
      });

      test('without a provider fails with the remedy', async () => {
        await expect(adapter.mount(undefined, [value('a', '')])).rejects.toThrow(adapter.remedy);
      });
    });

    describe('a gate', () => {
      test('shows its content while the flag is on, and keeps a branch that stays', async () => {
        const { client, update } = local({ a: 'yes' });
        const subject = gate('a');
        const app = await mount(client, subject, gate('unknown'));
        expect(app.texts()).toEqual(['content', 'fallback']);
        await update({ a: 'still' });
        await update({ a: '' });
        expect(app.texts()).toEqual(['fallback', 'fallback']);
        expect(subject.renders).toEqual(['content', 'fallback']);
      });

      test.each([
        ['dark', 'light'],
        [0, 1],
        ['', 'text'],
        [false, true],
        [{ sizes: [1] }, { sizes: [2] }],
      ])('with the value %j shows its content for an equal value only', async (wanted, other) => {
        const { client, update } = local({ a: JSON.parse(JSON.stringify(wanted)) });
        const app = await mount(client, gate('a', { value: wanted }));
        expect(app.texts()).toEqual(['content']);
        await update({ a: other });
        expect(app.texts()).toEqual(['fallback']);
      });

      test('follows a changed key', async () => {
        const { client } = local({ a: true, b: false });
        const subject = gate('a');
        const app = await mount(client, subject);
        await app.setKey(0, 'b');
        expect(subject.renders).toEqual(['content', 'fallback']);
      });

      test('mounts neither branch while initializing, if it has content for that', async () => {
        const { client, answer } = remote();
        const [waiting, plain] = [gate('a', { initializing: true }), gate('a')];
        const app = await mount(client, waiting, plain);
        expect(app.texts()).toEqual(['initializing', 'fallback']);
        await answer({ a: true });
        expect(app.texts()).toEqual(['content', 'content']);
        expect(waiting.renders).toEqual(['initializing', 'content']);
      });

      test('shows the fallback when the wait ends without flags', async () => {
        const { client, backend } = remote();
        const app = await mount(client, gate('a', { initializing: true }));
        await act(backend.fail);
        expect(app.texts()).toEqual(['fallback']);
      });

      test('mounts neither branch while reconciling, if it has content for that', async () => {
        const { client, answer } = remote();
        await answer({ a: true });
        const [waiting, plain] = [gate('a', { reconciling: true }), gate('a', { initializing: true })];
        const app = await mount(client, waiting, plain);
        await switchUser(client, 'u2');
        expect(app.texts()).toEqual(['reconciling', 'content']);
        await answer({ a: false });
        expect(waiting.renders).toEqual(['content', 'reconciling', 'fallback']);
        expect(plain.renders).toEqual(['content', 'fallback']);
      });

      test('skips initializing for an overridden flag, and holds against the backend', async () => {
        const { client, answer } = remote();
        client.override('a', true);
        client.override('b', false);
        const parts = ['a', 'b', 'c'].map((key) => gate(key, { initializing: true }));
        await mount(client, ...parts);
        await answer({ a: false, b: true, c: true });
        expect(parts.map(({ renders }) => renders)).toEqual([['content'], ['fallback'], ['initializing', 'content']]);
      });
    });

    describe('an option', () => {
      test('updateOnConfigurationChanged: false keeps the first real value until the context changes', async () => {
        const backend = manualBackend();
        const { client } = connect({ backend });
        const options = { updateOnConfigurationChanged: false };
        const [reader, subject] = [value('a', 'loading', { options }), gate('a', { value: 'first', options })];
        await mount(client, reader, subject);
        await act(() => backend.answer({ a: 'first' }));
        await act(() => backend.answer({ a: byPlan('second', 'pro') }));
        expect(subject.renders).toEqual(['fallback', 'content']);
        await switchUser(client, 'u1', 'pro');
        expect(reader.renders).toEqual(['loading', 'first', 'pro']);
        expect(subject.renders).toEqual(['fallback', 'content', 'fallback']);
      });

      test('updateOnContextChanged: false keeps the first real value until the flags change', async () => {
        const { client, answer } = remote();
        const options = { updateOnContextChanged: false };
        const reader = value('a', 'loading', { options });
        const subject = gate('a', { value: 'first', reconciling: true, options });
        await mount(client, reader, subject);
        await answer({ a: 'first' });
        await switchUser(client, 'u2');
        await answer({ a: 'second' });
        expect(subject.renders).toEqual(['fallback', 'content']);
        await answer({ a: 'third' });
        expect(reader.renders).toEqual(['loading', 'first', 'third']);
        expect(subject.renders).toEqual(['fallback', 'content', 'fallback']);
      });

      test('that keeps a value keeps it through renders, and fires no exposure for what it hides', async () => {
        const { client, update, exposures } = local({ cta: trial(0) });
        const app = await mount(client, value('cta', '', { options: { updateOnConfigurationChanged: false } }));
        await update({ cta: trial(1) });
        await app.rerender();
        expect(shown(app)).toEqual(['a']);
        expect(exposures).toEqual(['trial u1 a']);
      });
    });

    describe('an exposure', () => {
      test.each(['value', 'feature', 'isOn', 'gate'] as const)(
        'of a %s fires once in 100 renders and 10 refreshes',
        async (kind) => {
          const { client, update, exposures } = local({ cta: trial(1) });
          const app = await mount(client, part(kind, { key: 'cta', fallback: kind === 'value' ? '' : undefined }));
          for (let round = 0; round < 100; round++) {
            await app.rerender();
            if (round % 10 === 0) await update({ cta: trial(1), round });
          }
          expect(exposures).toEqual(['trial u1 b']);
        },
      );

      test('fires for the next user with the same variation, with no render', async () => {
        const { client, exposures } = local({ cta: trial(1) });
        const reader = value('cta', '');
        await mount(client, reader);
        await switchUser(client, 'u2');
        expect(exposures).toEqual(['trial u1 b', 'trial u2 b']);
        expect(reader.renders).toEqual(['b']);
      });

      test('does not fire while reconciling', async () => {
        const { client, answer, exposures } = remote();
        await answer({ cta: trial(0) });
        await switchUser(client, 'u2');
        const app = await mount(client, value('cta', ''));
        expect(shown(app)).toEqual(['a']);
        expect(exposures).toEqual([]);
        await answer({ cta: trial(1) });
        expect(exposures).toEqual(['trial u2 b']);
      });

      test('does not fire for a variation that was replaced before it rendered', async () => {
        const { client, backend, exposures } = local({ cta: 'plain' });
        await mount(client, value('cta', ''));
        await act(() => {
          backend.update({ cta: trial(0) });
          backend.update({ cta: trial(1) });
        });
        expect(exposures).toEqual(['trial u1 b']);
      });

      test.each([
        ['flag', () => value('cta', '')],
        ['inline experiment', () => part('experiment', { experiment: inline })],
      ])('does not fire, nor is an assignment stored, for a discarded render of a %s', async (_, create) => {
        const stickyBuckets = { getAssignments: () => null, saveAssignments: jest.fn() };
        const { client, exposures } = local({ cta: trial(1) }, { context: { id: 'u1', plan: 'pro' }, stickyBuckets });
        const reader = create();
        const cleanUp = await adapter.discard(client, reader);
        await switchUser(client, 'u2', 'pro');
        await cleanUp();
        expect(reader.renders).not.toEqual([]);
        expect(exposures).toEqual([]);
        expect(stickyBuckets.saveAssignments).not.toHaveBeenCalled();
      });

      test('does not fire for an override, but does once that is cleared', async () => {
        const { client, exposures } = local({ cta: trial(1) });
        client.override('cta', 'a');
        const reader = value('cta', '');
        await mount(client, reader);
        expect(exposures).toEqual([]);
        await act(() => client.clearOverrides());
        expect(reader.renders).toEqual(['a', 'b']);
        expect(exposures).toEqual(['trial u1 b']);
      });
    });

    describe('an inline experiment', () => {
      test('gives its result at once, and one exposure in many renders', async () => {
        const { client, update, exposures } = local({}, { context: { id: 'u1', plan: 'pro' } });
        const reader = part('experiment', { experiment: inline });
        const app = await mount(client, reader);
        await update({ other: true });
        expect(reader.renders).toMatchObject([{ value: 'pro', variationId: 1, inExperiment: true }]);
        for (let round = 0; round < 5; round++) await app.rerender();
        expect(new Set(reader.renders).size).toBe(1);
        expect(exposures).toEqual(['inline u1 pro']);
      });

      test('follows the context, unless told not to', async () => {
        const { client, exposures } = local({});
        const kept = { experiment: { ...inline, key: 'kept' }, options: { updateOnContextChanged: false } };
        const app = await mount(client, part('experiment', { experiment: inline }), part('experiment', kept));
        expect(shown(app)).toMatchObject([{ value: 'free', inExperiment: false }, { value: 'free' }]);
        await switchUser(client, 'u1', 'pro');
        expect(shown(app)).toMatchObject([{ value: 'pro', inExperiment: true }, { value: 'free' }]);
        expect(exposures).toEqual(['inline u1 pro']);
      });
    });

    describe('unmounting', () => {
      test('leaves nothing subscribed', async () => {
        const { client, update, exposures } = local({ a: 'plain' });
        const parts = [value('a', ''), gate('a'), part('status'), part('experiment', { experiment: inline })];
        const app = await mount(client, ...parts);
        expect(subscriptions(client)).toBeGreaterThan(0);
        await unmount(app);
        expect(subscriptions(client)).toBe(0);
        await update({ a: trial(1) });
        expect(parts.map(({ renders }) => renders.length)).toEqual([1, 1, 1, 1]);
        expect(exposures).toEqual([]);
      });

      test('stops a client that mounting started', async () => {
        const { client, backend } = remote({ autoStart: false });
        expect(backend.calls).toEqual([]);
        const app = await mount(client, value('a', ''));
        expect(backend.calls).toEqual(['start']);
        await unmount(app);
        expect(backend.calls).toEqual(['start', 'stop']);
      });

      test('leaves a client running that started by itself', async () => {
        const { client, backend } = remote();
        await unmount(await mount(client, value('a', '')));
        expect(backend.calls).toEqual(['start']);
      });
    });
  });
}
