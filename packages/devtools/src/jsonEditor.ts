import { button, h, setText } from './dom';

/**
 * A text area for a JSON value. `apply` receives what the user submits, and may throw to refuse it; `false` makes the
 * editor read-only. A draft stays as it is while the value changes underneath.
 */
export function createJsonEditor(label: string, apply: ((value: unknown) => void) | false, ...actions: HTMLElement[]) {
  const area = h('textarea', { 'aria-label': label, spellcheck: 'false', readonly: !apply });
  const error = h('p', { class: 'error', role: 'alert' });
  let shown = '';

  function setError(message: string) {
    setText(error, message);
    area.setAttribute('aria-invalid', String(!!message));
  }

  function discard() {
    area.value = shown;
    area.rows = Math.min(Math.max(shown.split('\n').length, 3), 14);
    setError('');
  }

  function submit() {
    try {
      const value: unknown = JSON.parse(area.value);
      if (apply) apply(value);
      shown = JSON.stringify(value, null, 2);
      discard();
    } catch (thrown) {
      setError(`${thrown instanceof SyntaxError ? 'This is no JSON. ' : ''}${(thrown as Error).message}`);
    }
  }

  area.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) submit();
    if (event.key !== 'Escape' || area.value === shown) return;
    discard();
    event.stopPropagation();
  });

  const submitButton = button('Apply', submit, { class: 'primary', 'aria-label': `Apply ${label}` });
  return {
    element: h(
      'div',
      { class: 'editor' },
      area,
      error,
      h('div', { class: 'actions', hidden: !apply }, submitButton, ...actions),
    ),
    discard,
    show(value: unknown) {
      const text = JSON.stringify(value, null, 2);
      if (text === shown) return;
      const hasDraft = area.value !== shown;
      shown = text;
      if (!hasDraft) discard();
    },
  };
}
