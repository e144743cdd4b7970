import { inline, part, shown } from './parts';
import type { Stage } from './stage';

export function describeExperiments({ local, switchUser, mount }: Stage) {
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
}
