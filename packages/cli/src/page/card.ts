import type { Edit, FlagView, Preview, RuleView } from './api';
import { createSlider, createSwitch } from './controls';
import { h, setText } from './dom';

/** What makes a flag need a new card: all but the values that a card can update in place, keeping the focus. */
export const layoutOf = ({ description, labels, on, rules }: FlagView) =>
  JSON.stringify([
    description,
    labels,
    typeof on,
    rules.map((rule) => [rule.index, rule.who, typeof rule.on, typeof rule.coverage]),
  ]);

type Row = Omit<RuleView, 'index'> & { index?: number };

const rowsOf = ({ rules, fallback, on }: FlagView): Row[] => [
  ...rules,
  { who: rules.length ? 'Everyone else' : 'Everyone', what: fallback, on },
];

function createRow(key: string, { index, who, on, coverage }: Row, edit: (edit: Edit) => void) {
  const name = index === undefined ? key : `${key}, rule ${index + 1}`;
  const send = (value: boolean | number) => edit({ key, rule: index, value });
  const toggle = on === undefined ? undefined : createSwitch(name, send);
  const slider = coverage === undefined ? undefined : createSlider(`${name}, percentage`, send);
  const what = h('code', {});
  const controls = [slider?.element ?? '', toggle?.element ?? what];
  return {
    element: h('li', {}, h('span', { class: 'who' }, who), ...controls),
    show(row: Row) {
      setText(what, row.what);
      toggle?.show(Boolean(row.on));
      slider?.show(row.coverage ?? 0);
    },
  };
}

export function createCard(flag: FlagView, edit: (edit: Edit) => void) {
  const rows = rowsOf(flag).map((row) => createRow(flag.key, row, edit));
  const due = h('p', { class: 'due' });
  const differs = h('span', { class: 'label differs' });
  const preview = h('p', { class: 'preview' });
  const labels = flag.labels.map((label) => h('span', { class: 'label' }, label));
  const element = h(
    'article',
    { class: 'card', 'aria-label': flag.key },
    h('header', {}, h('h3', {}, flag.key), differs, ...labels),
    h('p', { class: 'description' }, flag.description),
    due,
    h('ol', {}, ...rows.map((row) => row.element)),
    preview,
  );
  return {
    element,
    layout: layoutOf(flag),
    show(current: FlagView) {
      setText(due, current.due.length ? `Due for removal: this flag ${current.due.join(', and ')}.` : '');
      setText(differs, current.differsIn.length ? `differs in ${current.differsIn.join(', ')}` : '');
      rowsOf(current).forEach((row, position) => rows[position]?.show(row));
    },
    showPreview(result: Preview | undefined) {
      if (!result) return preview.replaceChildren();
      preview.replaceChildren(
        'This user gets ',
        h('output', { 'aria-live': 'off' }, result.value),
        h('span', {}, result.why),
      );
    },
  };
}

export type Card = ReturnType<typeof createCard>;
