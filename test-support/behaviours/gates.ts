import { gate } from './parts';
import type { Stage } from './stage';

export function describeGates({ act, local, remote, switchUser, mount }: Stage) {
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
      await switchUser(client, 'u1', 'pro');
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
}
