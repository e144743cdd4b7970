import { onShop, part, shown, trial, value } from './parts';
import type { Stage } from './stage';

export function describeAddress({ act, local, mount }: Stage) {
  const go = (path: string) => history.pushState(null, '', path);

  describe('the address', () => {
    test('is followed by an inline experiment, which fires its exposure on arrival', async () => {
      const { client, exposures } = local({});
      const app = await mount(client, part('experiment', { experiment: onShop }));
      expect([shown(app)[0].value, exposures]).toEqual(['plain', []]);
      await act(() => go('/shop/rope'));
      expect([shown(app)[0].value, exposures]).toEqual(['bold', ['shop u1 bold']]);
      await act(() => history.replaceState(null, '', '/about'));
      expect(shown(app)[0].value).toBe('plain');
    });

    test('is followed by a flag, and by no other reader', async () => {
      const { client } = local({ cta: trial(0), other: 1 }, { experiments: { forceByQuery: true } });
      const parts = [value('cta', ''), value('other', 0)];
      await mount(client, ...parts);
      await act(() => go('/?trial=1'));
      await act(() => go('/next'));
      expect(parts.map(({ renders }) => renders)).toEqual([['a', 'b', 'a'], [1]]);
    });

    test('lets a reader that ignores changes keep its value', async () => {
      const { client, update } = local({ a: 'first' });
      const app = await mount(client, value('a', '', { options: { updateOnConfigurationChanged: false } }));
      await act(() => go('/next'));
      await update({ a: 'second' });
      expect(shown(app)).toEqual(['first']);
    });

    test('that a router sets after rendering the next page keeps that page out of the experiment', async () => {
      go('/shop/rope');
      const { client, exposures } = local({});
      const next = part('experiment', { experiment: onShop, hidden: true, beforeSubscription: () => go('/about') });
      const app = await mount(client, next);
      await act(() => app.setVisible(0, true));
      expect([shown(app)[0].value, exposures]).toEqual(['plain', []]);
    });
  });
}
