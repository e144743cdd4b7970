import type { Context } from 'halyard-flags';
import { button, h } from './dom';
import { createJsonEditor } from './jsonEditor';
import type { Model } from './panelState';
import type { View } from './tabs';

/** The user's attributes, to see and to edit. */
export function createContextView({ client }: Model): View {
  /** The app's own context, and the edited one that took its place. */
  let edit: { original: Context; applied: Context } | undefined;
  const original = () => (edit?.applied === client.context ? edit.original : undefined);

  function apply(value: unknown) {
    if (typeof value !== 'object' || !value || Array.isArray(value)) {
      throw new Error('The context must be an object of attributes.');
    }
    const before = original() ?? client.context;
    void client.setContext(value as Context);
    edit = { original: before, applied: client.context };
  }

  const restore = button("Restore the app's context", () => {
    editor.discard();
    editor.element.querySelector('textarea')?.focus();
    void client.setContext(original() ?? client.context);
  });
  const editor = createJsonEditor('context', apply, restore);
  const hint = h(
    'p',
    { class: 'hint' },
    'Rules see these attributes. An edit lasts until the app sets a context or the page reloads.',
  );

  return {
    element: h('div', { class: 'scroll pad' }, hint, editor.element),
    render() {
      editor.show(client.context);
      restore.hidden = !original();
    },
  };
}
