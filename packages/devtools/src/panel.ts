import { unsignedLink } from '../../server/src/links/unsigned';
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
  const snippet = h('textarea', { class: 'snippet', readonly: true, hidden: true });
  const resetAll = button('', () => {
    state.reset([...inspector.overrides().keys()]);
    copy.focus();
  });
  const copy = button('Copy as Playwright test', () => copyText('Playwright test', toSnippet(model, location.href)));
  const copyLink = button('Copy link', () => {
    try {
      const link = unsignedLink(location.href, Object.fromEntries(inspector.overrides()));
      void copyText('Link', link, 'Copied. It works for 7 days, in an app that accepts links.');
    } catch (thrown) {
      say((thrown as Error).message);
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
    h('div', { class: 'foot' }, copy, copyLink, resetAll),
  );

  const badge = h('span', { class: 'badge' });
  const launcher = button(title, () => setOpen(!state.open), { class: 'launcher', 'aria-controls': 'sheet' });
  launcher.append(' ', badge);
  const element = h('aside', { 'aria-label': `Halyard ${title}` }, launcher, sheet);

  async function copyText(label: string, text: string, done = 'Copied.') {
    try {
      await navigator.clipboard.writeText(text);
      say(done);
    } catch {
      say('This page may not use the clipboard. Copy the selected text.');
      snippet.setAttribute('aria-label', label);
      snippet.value = text;
      snippet.hidden = false;
      snippet.focus();
      snippet.select();
    }
  }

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
    copyLink.hidden = !size;
    tabs.render();
  }

  return { element, render, addStatus: activity.addStatus };
}
