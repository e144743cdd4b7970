import { manualBackend } from '../manualBackend';
import { shown, snapshotOf, trial, value } from './parts';
import type { Stage } from './stage';

export function describeSnapshots({ act, connect, mountFrom, unmount }: Stage) {
  describe('a snapshot', () => {
    test("of a made-up user is shown, but only the visitor's own variation is counted and stored", async () => {
      const backend = manualBackend();
      const stickyBuckets = { getAssignments: () => null, saveAssignments: jest.fn() };
      const { client, exposures } = connect({ backend, stickyBuckets });
      const app = await mountFrom(snapshotOf({ cta: trial(1) }, 'made-up'), client, value('cta', ''));
      expect([shown(app), exposures]).toEqual([['b'], []]);
      await act(() => backend.answer({ cta: trial(0) }));
      expect([shown(app), exposures]).toEqual([['a'], ['trial u1 a']]);
      expect(stickyBuckets.saveAssignments.mock.calls).toEqual([
        [{ attributeName: 'id', attributeValue: 'u1', assignments: { trial__0: '0' } }],
      ]);
    });

    test('fires its exposure on a client that has no context', async () => {
      const { client, exposures } = connect({ context: undefined, backend: manualBackend() });
      await mountFrom(snapshotOf({ cta: trial(1) }, 'u7'), client, value('cta', ''));
      expect(exposures).toEqual(['trial u7 b']);
    });

    test('that the backend has superseded does not return with an outage', async () => {
      const backend = manualBackend();
      const { client } = connect({ backend });
      const snapshot = snapshotOf({ shop: 'open' }, 'u1');
      const first = await mountFrom(snapshot, client, value('shop', ''));
      await act(() => backend.answer({ shop: 'paused' }));
      await act(backend.fail);
      await unmount(first);
      for (const again of [snapshot, JSON.parse(JSON.stringify(snapshot))]) {
        const app = await mountFrom(again, client, value('shop', ''));
        expect(shown(app)).toEqual(['paused']);
        await unmount(app);
      }
    });
  });
}
