import { gate, inline, part, subscriptions, trial, value } from './parts';
import type { Stage } from './stage';

export function describeUnmounting({ local, remote, mount, unmount }: Stage) {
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
}
