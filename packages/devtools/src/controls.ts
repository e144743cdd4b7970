import { button, h, setChildren } from './dom';
import { createJsonEditor } from './jsonEditor';

type Kind = 'boolean' | 'string' | 'number' | 'json';

/** Receives a value that the user has chosen; `false` makes the control read-only. */
type Choose = ((value: unknown) => void) | false;

/** Shows a flag's value, and lets the user choose another of its type. */
export interface Control {
  kind: Kind;
  element: HTMLElement;
  /** `choices` are values to offer. */
  show(value: unknown, choices: readonly unknown[]): void;
  focus(): void;
}

export function kindOf(value: unknown): Kind {
  const type = typeof value;
  // A field of one line would drop the line breaks.
  if (typeof value === 'string' && /[\r\n]/.test(value)) return 'json';
  return type === 'boolean' || type === 'string' || type === 'number' ? type : 'json';
}

function toggle(key: string, choose: Choose): Control {
  let on = false;
  const element = button('', () => choose && choose(!on), { role: 'switch', 'aria-label': key, disabled: !choose });
  return {
    kind: 'boolean',
    element,
    show: (value) => element.setAttribute('aria-checked', String((on = !!value))),
    focus: () => element.focus(),
  };
}

function field(kind: 'string' | 'number', key: string, choose: Choose): Control {
  const attributes = kind === 'number' ? { type: 'number', step: 'any' } : { type: 'text', spellcheck: 'false' };
  const input = h('input', { ...attributes, 'aria-label': key, readonly: !choose });
  const offers = h('div', { class: 'offers' });
  const buttons = new Map<unknown, HTMLElement>();
  let shown = '';

  input.addEventListener('change', () => {
    const value = kind === 'number' ? input.valueAsNumber : input.value;
    if (Number.isNaN(value)) input.value = shown;
    else if (choose) choose(value);
  });
  input.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape' || input.value === shown) return;
    input.value = shown;
    event.stopPropagation();
  });

  function offer(choice: unknown, current: unknown) {
    const label = String(choice) || '""';
    const element =
      buttons.get(choice) ?? button(label, () => choose && choose(choice), { 'aria-label': `Set ${key} to ${label}` });
    buttons.set(choice, element);
    element.setAttribute('aria-pressed', String(choice === current));
    return element;
  }

  return {
    kind,
    element: h('div', { class: 'field' }, input, offers),
    show(value, choices) {
      const isEditing = input.matches(':focus') && input.value !== shown;
      shown = String((value as string | number | null) ?? '');
      input.placeholder = value === null ? 'no value' : '';
      if (!isEditing) input.value = shown;
      const fitting = choose ? [...new Set(choices)].filter((choice) => kindOf(choice) === kind) : [];
      setChildren(
        offers,
        fitting.map((choice) => offer(choice, value)),
      );
    },
    focus: () => input.focus(),
  };
}

function json(key: string, choose: Choose): Control {
  const preview = h('code');
  const summary = h('summary', {}, preview);
  const editor = createJsonEditor(key, choose);
  const element = h('details', {}, summary, editor.element);
  return {
    kind: 'json',
    element,
    show(value) {
      preview.textContent = JSON.stringify(value).slice(0, 200);
      editor.show(value);
    },
    focus: () => summary.focus(),
  };
}

export function createControl(kind: Kind, key: string, choose: Choose): Control {
  if (kind === 'boolean') return toggle(key, choose);
  return kind === 'json' ? json(key, choose) : field(kind, key, choose);
}
