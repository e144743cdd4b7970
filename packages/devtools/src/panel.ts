import { createActivityView } from './activityView';
import { createContextView } from './contextView';
import { button, h, setText } from './dom';
import { createFlagsView } from './flagsView';
import type { Model } from './panelState';
import { toSnippet } from './snippet';
import { createTabs } from './tabs';

const count = (amount: number) => `${amount} override${amount === 1 ? '' : 's'}`;

/** The launcher, and the frame around the views. */
export function createPanel(model: Model, name: string) {
  const { client, inspector, state } = model;
  const title = name ? `Flags: ${name}` : 'Flags';
  const message = h('p', { class: 'message', role: 'status' });
  const say = (text: string) => setText(message, text);

  const flags = createFlagsView(model);
  const activity = createActivityView(model, say);
  const tabs = createTabs({ Flags: flags, Context: createContextView(model), Activity: activity }, () => say(''));

  const status = h('span', { class: 'status', role: 'status' });
  const problem = h('p', { class: 'problem' });
  const snippet = h('textarea', { class: 'snippet', 'aria-label': 'Playwright test', readonly: true, hidden: true });
  const resetAll = button('', () => {
    state.reset([...inspector.overrides().keys()]);
    copy.focus();
  });
  const copy = button('Copy as Playwright test', async () => {
    snippet.value = toSnippet(model, location.href);
    try {
      await navigator.clipboard.writeText(snippet.value);
      say('Copied.');
    } catch {
      say('This page may not use the clipboard. Copy the selected text.');
      snippet.hidden = false;
      snippet.focus();
      snippet.select();
    }
  });
  snippet.addEventListener('blur', () => (snippet.hidden = true));

  const close = button('×', () => setOpen(false), { class: 'close', 'aria-label': 'Close' });
  const sheet = h(
    'div',
    { id: 'sheet', class: 'sheet', onkeydown: ({ key }: KeyboardEvent) => key === 'Escape' && setOpen(false) },
    h('div', { class: 'head' }, h('strong', {}, name || 'Halyard'), status, close),
    problem,
    ...tabs.elements,
    snippet,
    message,
    h('div', { class: 'foot' }, copy, resetAll),
  );

  const badge = h('span', { class: 'badge' });
  const launcher = button(title, () => setOpen(!state.open), { class: 'launcher', 'aria-controls': 'sheet' });
  launcher.append(' ', badge);
  const element = h('aside', { 'aria-label': `Halyard ${title}` }, launcher, sheet);

  function setOpen(open: boolean) {
    state.open = open;
    say('');
    render();
    if (open) tabs.focus();
    else launcher.focus();
  }

  function render() {
    const { size } = inspector.overrides();
    element.dataset.status = client.status;
    launcher.setAttribute('aria-expanded', String(state.open));
    setText(badge, size ? count(size) : '');
    sheet.hidden = !state.open;
    if (!state.open) return;
    setText(status, client.status);
    setText(problem, client.error?.message ?? '');
    setText(resetAll, `Reset ${count(size)}`);
    resetAll.hidden = !size || !inspector.acceptsOverrides;
    tabs.render();
  }

  return { element, render, addStatus: activity.addStatus };
}
