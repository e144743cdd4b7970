import { button, h, setChildren, setText } from './dom';
import { createFlagRow } from './flagRow';
import type { Model } from './panelState';
import type { View } from './tabs';

/** Rows are made, and their flags evaluated, this many at a time. */
const PAGE = 50;

const FILTERS = { all: 'All flags', read: 'Read here', overridden: 'Overridden' };

/** The searchable list of flags. */
export function createFlagsView(model: Model): View {
  const { client, inspector } = model;
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  let rows = new Map<string, ReturnType<typeof createFlagRow>>();
  let limit = PAGE;

  const search = h('input', {
    type: 'search',
    placeholder: 'Search flags',
    'aria-label': 'Search flags',
    spellcheck: 'false',
  });
  const options = Object.entries(FILTERS).map(([value, label]) => h('option', { value }, label));
  const filter = h('select', { 'aria-label': 'Show' }, ...options);
  const list = h('ul', { class: 'flags', 'aria-label': 'Flags' });
  const summary = h('span', { role: 'status' });
  const more = button('Show more', () => {
    const first = limit;
    limit += PAGE;
    render();
    [...rows.values()][first]?.focus();
  });
  const note = inspector.acceptsOverrides ? [] : [h('p', { class: 'hint pad' }, 'This client has overrides: false.')];
  const scroller = h(
    'div',
    { class: 'scroll', tabindex: inspector.acceptsOverrides ? undefined : '0' },
    ...note,
    list,
    h('div', { class: 'summary' }, summary, more),
  );

  function oninput() {
    limit = PAGE;
    scroller.scrollTop = 0;
    render();
  }

  function render() {
    const used = new Map(inspector.used().map((feature) => [feature.flagKey, feature]));
    const all = [...new Set([...client.keys(), ...used.keys()])];
    const words = search.value.toLowerCase().split(/\s+/);
    const chosen = { read: used, overridden: inspector.overrides() }[filter.value];
    const keys = all
      .filter((key) => (chosen?.has(key) ?? true) && words.every((word) => key.toLowerCase().includes(word)))
      .sort(compare);

    const hadFocus = list.matches(':focus-within');
    rows = new Map(keys.slice(0, limit).map((key) => [key, rows.get(key) ?? createFlagRow(model, key)]));
    // A used flag's result is for the type that the app asked for.
    for (const [key, row] of rows) row.render(used.get(key) ?? client.peek(key), used.has(key));
    setChildren(
      list,
      [...rows.values()].map((row) => row.element),
    );
    if (hadFocus && !list.matches(':focus-within')) search.focus();

    const amount =
      rows.size < all.length
        ? `${rows.size} of ${all.length} flags`
        : `${all.length} flag${all.length === 1 ? '' : 's'}`;
    setText(summary, rows.size ? amount : all.length ? 'No flag matches.' : 'No flags yet.');
    more.hidden = keys.length <= limit;
  }

  const element = h('div', { class: 'view' }, h('div', { class: 'tools', oninput }, search, filter), scroller);
  return { element, entry: search, render };
}
