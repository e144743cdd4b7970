import { inline, part, shown, trial, value } from './parts';
import type { Stage } from './stage';

export function describeExposures({ adapter, act, local, remote, switchUser, mount }: Stage) {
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

    test('is followed by the hooks for each user, though the result stays the same', async () => {
      const heard = [];
      const { client } = local({ a: 1 }, { hooks: [{ after: ({ context }) => void heard.push(context.id) }] });
      await mount(client, value('a', 0));
      await switchUser(client, 'u2');
      expect(heard).toEqual(['u1', 'u2']);
    });

    test('does not fire while reconciling', async () => {
      const { client, answer, exposures } = remote();
      await answer({ cta: trial(0) });
      await switchUser(client, 'u1', 'pro');
      const app = await mount(client, value('cta', ''));
      expect(shown(app)).toEqual(['a']);
      expect(exposures).toEqual([]);
      await answer({ cta: trial(1) });
      expect(exposures).toEqual(['trial u1 b']);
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
}
