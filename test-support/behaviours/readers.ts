import { byPlan, gate, part, shown, subscriptions, value } from './parts';
import type { Stage } from './stage';

export function describeReaders({ adapter, act, local, remote, switchUser, mount }: Stage) {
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

    test('renders, of 1,000 readers of 200 flags, only the 5 whose flag differs in a whole new payload', async () => {
      const payload = (changed?: number) =>
        Object.fromEntries(
          Array.from({ length: 200 }, (_, index) => [`flag${index}`, byPlan({ index, new: index === changed }, {})]),
        );
      const { client, update } = local(payload());
      const readers = Array.from({ length: 1000 }, (_, index) => value(`flag${index % 200}`, {}));
      await mount(client, ...readers);
      expect(readers.flatMap(({ renders }) => renders.splice(0))).toHaveLength(1000);
      await update(payload(7));
      expect(readers.flatMap(({ renders }) => renders)).toEqual(Array(5).fill({ index: 7, new: true }));
    }, 60_000);

    test("renders when only its flag's prerequisite or saved group changes, or the flag comes or goes", async () => {
      const child = { rules: [{ parentConditions: [{ id: 'parent', condition: { value: true } }], force: 1 }] };
      const member = { rules: [{ condition: { id: { $inGroup: 'staff' } }, force: 1 }] };
      const payload = (on: boolean) => ({
        features: { child, member, parent: { defaultValue: on }, ...(on && { passing: { defaultValue: 1 } }) },
        savedGroups: { staff: on ? ['u1'] : [] },
      });
      const { client, update } = local(payload(false));
      const readers = ['child', 'member', 'passing'].map((key) => value(key, 0));
      await mount(client, ...readers);
      await update(payload(true));
      await update(payload(false));
      expect(readers.map(({ renders }) => renders)).toEqual(Array(3).fill([0, 1, 0]));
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
      await switchUser(client, 'u1', 'pro');
      await answer({ a: 'second' });
      expect(reader.renders).toEqual(['first', 'second']);
    });

    test('without a provider fails with the remedy', async () => {
      await expect(adapter.mount(undefined, [value('a', '')])).rejects.toThrow(adapter.remedy);
    });
  });
}
