import { byPlan, shown, trial, value } from './parts';
import type { Stage } from './stage';

export function describeLeaving({ act, local, remote, mount }: Stage) {
  // Its fallback is the variation that the user gets, so the update gives it no reason to render.
  const label = (fields?) => value('label', 'a', fields);

  describe('a reader that leaves with an update fires no exposure', () => {
    test('when flags arrive and its gate flips', async () => {
      const { client, answer, exposures } = remote();
      const app = await mount(client, label({ unless: 'new' }));
      expect(shown(app)).toEqual(['a']);
      await answer({ new: true, label: trial(0) });
      expect([shown(app), exposures]).toEqual([[], []]);
    });

    test('when the user changes and its gate flips', async () => {
      const { client, exposures } = local({ new: byPlan(false, true), label: trial(0) });
      await mount(client, label({ unless: 'new' }));
      await act(() => void client.setContext({ id: 'u2', plan: 'pro' }));
      expect(exposures).toEqual(['trial u1 a']);
    });

    test('when an override ends and its gate flips', async () => {
      const { client, exposures } = local({ new: true, label: trial(0) });
      client.override('new', false);
      client.override('label', 'a');
      await mount(client, label({ unless: 'new' }));
      await act(() => client.clearOverrides());
      expect(exposures).toEqual([]);
    });

    test.each(['before', 'after'])('when the app removes it just %s a login', async (order) => {
      const { client, exposures } = local({ label: trial(0) });
      const app = await mount(client, label());
      const steps = [() => app.setVisible(0, false), () => void client.setContext({ id: 'u2' })];
      await act(() => (order === 'before' ? steps : steps.reverse()).forEach((step) => step()));
      expect(exposures).toEqual(['trial u1 a']);
    });

    test('when a listener to the status removes it', async () => {
      const { client, answer, exposures } = remote();
      const app = await mount(client, label());
      client.on('status', () => app.setVisible(0, false));
      await answer({ label: trial(0) });
      expect(exposures).toEqual([]);
    });

    test('but one that stays does', async () => {
      const { client, answer, exposures } = remote();
      await mount(client, label({ unless: 'new' }));
      await answer({ new: false, label: trial(0) });
      expect(exposures).toEqual(['trial u1 a']);
    });
  });
}
