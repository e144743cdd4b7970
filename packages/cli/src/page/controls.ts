import { h } from './dom';

export interface Control<T> {
  element: HTMLElement;
  show(value: T): void;
}

export function createSwitch(label: string, onChange: (on: boolean) => void): Control<boolean> {
  const input = h('input', { type: 'checkbox', role: 'switch', 'aria-label': label });
  input.addEventListener('change', () => onChange(input.checked));
  return {
    element: h('label', { class: 'switch' }, input, h('span', { 'aria-hidden': 'true' })),
    show: (on) => void (input.checked = on),
  };
}

/** A slider for a share from 0 to 1, with a field for typing an exact percentage. */
export function createSlider(label: string, onChange: (share: number) => void): Control<number> {
  const bounds = { min: '0', max: '100' };
  const slider = h('input', { type: 'range', ...bounds, 'aria-label': label });
  const field = h('input', { type: 'number', ...bounds, step: 'any', required: '', 'aria-label': `${label}, exact` });
  let shown: number | undefined;

  function commit(input: HTMLInputElement) {
    if (!input.reportValidity()) return;
    shown = undefined;
    onChange(Number((input.valueAsNumber / 100).toFixed(6)));
  }
  slider.addEventListener('input', () => (field.value = slider.value));
  for (const input of [slider, field]) input.addEventListener('change', () => commit(input));

  return {
    element: h('div', { class: 'slider' }, slider, field, '%'),
    show(share) {
      // An update that changes nothing here must not undo a drag or typing that is under way.
      if (share !== shown) slider.value = field.value = String(Number((share * 100).toFixed(4)));
      shown = share;
    },
  };
}
