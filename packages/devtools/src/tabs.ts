import { button, h } from './dom';

/** The content of one tab. */
export interface View {
  element: HTMLElement;
  /** Where the focus goes when the panel opens on this view. Default: its tab. */
  entry?: HTMLElement;
  render(): void;
}

/** Tabs as in the ARIA pattern: one stop for the Tab key, and arrows between them. Only the visible view renders. */
export function createTabs(views: Record<string, View>, onSelect: () => void) {
  let selected = 0;
  const tabs = Object.entries(views).map(([label, view], index) => {
    const tab = button(label, () => select(index), { role: 'tab', id: `tab-${label}`, 'aria-controls': label });
    const pane = h('div', { role: 'tabpanel', id: label, 'aria-labelledby': tab.id }, view.element);
    return { tab, pane, view };
  });

  function render() {
    tabs.forEach(({ tab, pane, view }, index) => {
      pane.hidden = index !== selected;
      tab.tabIndex = pane.hidden ? -1 : 0;
      tab.setAttribute('aria-selected', String(!pane.hidden));
      if (!pane.hidden) view.render();
    });
  }

  function select(index: number) {
    selected = (index + tabs.length) % tabs.length;
    onSelect();
    render();
    tabs[selected]!.tab.focus();
  }

  function onkeydown(event: KeyboardEvent) {
    const next = { ArrowLeft: selected - 1, ArrowRight: selected + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    select(next);
  }

  const list = h('div', { role: 'tablist', 'aria-label': 'Views', onkeydown }, ...tabs.map(({ tab }) => tab));
  return {
    elements: [list, ...tabs.map(({ pane }) => pane)],
    render,
    focus: () => (tabs[selected]!.view.entry ?? tabs[selected]!.tab).focus(),
  };
}
