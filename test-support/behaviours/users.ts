import { manualBackend } from '../manualBackend';
import { byPlan, gate, part, shown, trial, value } from './parts';
import type { Stage } from './stage';

const [ann, bob] = [
  { id: 'ann', plan: 'pro' },
  { id: 'bob', plan: 'free' },
];
const name = { defaultValue: 'visitor', rules: ['ann', 'bob'].map((id) => ({ condition: { id }, force: id })) };
const everybody = { defaultValue: false, rules: [{ force: true, coverage: 1, hashAttribute: 'id' }] };
const noContext = { context: undefined };

export function describeUsers({ act, connect, local, remote, mountAs, unmount }: Stage) {
  describe("the app's user", () => {
    test('is in the first render, and no later render has the user before', async () => {
      const { client, exposures } = local({ name, cta: trial(1) }, noContext);
      const [reader, subject] = [value('name', ''), gate('name', { value: 'ann' })];
      const app = await mountAs(ann, client, reader, subject, value('cta', ''));
      expect([reader.renders.splice(0), subject.renders]).toEqual([['ann'], ['content']]);
      await act(() => app.setUser(bob));
      expect(new Set(reader.renders)).toEqual(new Set(['bob']));
      expect(exposures).toEqual(['trial ann b', 'trial bob b']);
    });

    test('is in the first render of an inline experiment', async () => {
      const { client, exposures } = local({}, noContext);
      const reader = part('experiment', { experiment: { key: 'inline', variations: ['a', 'b'], weights: [0, 1] } });
      await mountAs(ann, client, reader);
      expect([reader.renders, exposures]).toMatchObject([[{ hashValue: 'ann' }], ['inline ann b']]);
    });

    test.each([null, undefined])('that is %s is a visitor with an id, to whom a logout goes back', async (nobody) => {
      const { client } = local({ name, everybody }, noContext);
      const app = await mountAs(nobody, client, value('name', ''), value('everybody', false));
      const visitor = { ...client.context };
      expect([shown(app), visitor]).toEqual([['visitor', true], { id: expect.stringMatching(/^[0-9a-f]{32}$/) }]);
      await act(() => app.setUser(ann));
      await act(() => app.setUser(nobody));
      expect([shown(app), client.context]).toEqual([['visitor', true], visitor]);
    });

    test('that is nobody in the next app on the same client is a logout', async () => {
      const { client } = local({ name }, noContext);
      await unmount(await mountAs(ann, client, value('name', '')));
      const reader = value('name', '');
      await mountAs(null, client, reader);
      expect(reader.renders).toEqual(['visitor']);
    });

    test.each([
      ['a user', ann, 'ann'],
      ['nobody', null, 'visitor'],
    ])(
      'that is pending keeps the page loading, and counts and stores nothing, until it is %s',
      async (_, user, text) => {
        const storage = { getItem: () => null, setItem: jest.fn(), removeItem() {} };
        const { client, exposures } = local({ name, cta: trial(1) }, { ...noContext, storage, stickyBuckets: true });
        const [reader, subject] = [value('name', 'loading'), gate('cta', { initializing: true })];
        const app = await mountAs('pending', client, reader, subject);
        expect([subject.renders, exposures, storage.setItem.mock.calls]).toEqual([['initializing'], [], []]);
        await act(() => app.setUser(user));
        expect([[...new Set(reader.renders)], exposures]).toEqual([
          ['loading', text],
          [`trial ${client.context.id} b`],
        ]);
      },
    );

    test.each([
      [null, 'visitor'],
      [undefined, 'ann'],
    ])('that is %s from the start shows the %s on a client that was created with a user', async (nobody, text) => {
      const reader = value('name', '');
      await mountAs(nobody, local({ name }, { context: ann }).client, reader);
      expect(reader.renders).toEqual([text]);
    });

    test("who becomes known while the flags load leaves a gate's fallback in place", async () => {
      const subject = gate('reports');
      const app = await mountAs('pending', remote(noContext).client, subject);
      await act(() => app.setUser(ann));
      expect(subject.renders).toEqual(['fallback']);
    });

    test('may be a promise', async () => {
      const { client } = local({ name }, noContext);
      let signIn;
      const app = await mountAs(new Promise((resolve) => (signIn = resolve)), client, value('name', 'loading'));
      expect(shown(app)).toEqual(['loading']);
      await act(() => signIn(ann));
      expect(shown(app)).toEqual(['ann']);
    });

    test("who is another takes the last one's values away at once, from readers that ignore changes too", async () => {
      const { client, answer } = remote(noContext);
      const readers = [value('name', 'none'), value('name', 'none', { options: { updateOnContextChanged: false } })];
      const gates = [{ reconciling: true, initializing: true }, { initializing: true }, {}].map((states) =>
        gate('name', states),
      );
      const app = await mountAs(ann, client, ...readers, ...gates, part('status'));
      await answer({ name });
      for (const { renders } of readers) renders.length = 0;
      await act(() => app.setUser(bob));
      expect(app.texts()).toEqual(['"none"', '"none"', 'reconciling', 'initializing', 'fallback', '"reconciling"']);
      await answer({ name });
      expect(readers.map(({ renders }) => [...new Set(renders)])).toEqual(Array(2).fill(['none', 'bob']));
    });

    test.each([
      ['a visitor who signs in', null, ann],
      ['who changes organisation', { ...ann, plan: 'free' }, { ...ann, team: 'blue' }],
    ])('%s keeps what the page shows, while a gate that mounts meanwhile is loading', async (_, before, after) => {
      const { client, answer } = remote(noContext);
      const [reader, open] = [value('plan', 'none'), gate('on', { initializing: true })];
      const late = gate('reports', { initializing: true, hidden: true });
      const flags = { plan: byPlan('free', 'pro'), on: true, reports: byPlan(false, true) };
      const app = await mountAs(before, client, reader, open, late);
      await answer(flags);
      for (const { renders } of [reader, open]) renders.length = 0;
      await act(() => (app.setUser(after), app.setVisible(2, true)));
      expect(app.texts()).toEqual(['"free"', 'content', 'initializing']);
      await answer(flags);
      expect([reader.renders.includes('none'), app.texts()[0]]).toEqual([false, '"pro"']);
      expect([open.renders, late.renders]).toEqual([[], ['initializing', 'content']]);
    });

    test("who returns has their cached flags, and a gate's fallback never mounts", async () => {
      const backend = manualBackend({ remote: true, cache: ({ id }) => ({ reports: id === 'ann' }) });
      const subject = gate('reports');
      await mountAs(ann, connect({ backend, ...noContext }).client, subject);
      expect(subject.renders).toEqual(['content']);
    });

    test('leaves a client that the app has changed directly alone, until it changes itself', async () => {
      const { client } = local({ name }, noContext);
      const app = await mountAs(ann, client, value('name', ''));
      await act(() => client.setContext(bob));
      await act(() => app.setUser({ ...ann }));
      expect(shown(app)).toEqual(['bob']);
    });
  });

  describe('an app that leaves while its cached flags are unconfirmed', () => {
    test('lets the client ask for them before it stops, as they may be what crashed it', async () => {
      const backend = manualBackend();
      const { client } = connect({ backend, autoStart: false });
      backend.answer({ layout: 'bad' }, { cached: true });
      await unmount(await mountAs(null, client, value('layout', '')));
      expect(backend.calls).toEqual(['start']);
      backend.answer({ layout: 'mended' });
      expect(backend.calls).toEqual(['start', 'stop']);
    });
  });
}
