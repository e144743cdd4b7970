import { manualBackend } from '../manualBackend';
import { byPlan, gate, shown, trial, value } from './parts';
import type { Stage } from './stage';

export function describeOptions({ act, connect, local, remote, switchUser, mount }: Stage) {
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
      await switchUser(client, 'u1', 'pro');
      await answer({ a: 'second' });
      expect(subject.renders).toEqual(['fallback', 'content']);
      await answer({ a: 'third' });
      expect(reader.renders).toEqual(['loading', 'first', 'third']);
      expect(subject.renders).toEqual(['fallback', 'content', 'fallback']);
    });

    test.each([false, true])(
      'that keeps a value drops it for the next user, whose result is that of the flags (reset: %s)',
      async (reset) => {
        const { client, update } = local({
          a: { defaultValue: 'for all', rules: [{ condition: { id: 'u1' }, force: 'for Ada' }] },
        });
        const app = await mount(client, value('a', '', { options: { updateOnConfigurationChanged: false } }));
        await update({ a: { defaultValue: 'for all', rules: [{ condition: { id: 'nobody' }, force: 'for Ada' }] } });
        expect(shown(app)).toEqual(['for Ada']);
        await act(() => void client.setContext({ id: 'u2' }, { reset }));
        expect(shown(app)).toEqual(['for all']);
      },
    );

    test('updateOnContextChanged: false keeps nothing of a user who is reset', async () => {
      const { client, answer } = remote();
      await answer({ a: 'for Ada' });
      const app = await mount(client, value('a', 'loading', { options: { updateOnContextChanged: false } }));
      await act(() => void client.setContext({ id: 'u2' }, { reset: true }));
      expect(shown(app)).toEqual(['loading']);
      await answer({ a: 'for Bob' });
      expect(shown(app)).toEqual(['for Bob']);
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
}
