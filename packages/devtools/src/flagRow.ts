import type { Feature } from 'halyard-flags';
import { createControl, kindOf, type Control } from './controls';
import { button, h, setText } from './dom';
import type { Model } from './panelState';

/** Where the value came from, in a few words. */
function explain({ source, reason, ruleId, experiment, variant, errorMessage, errorCode }: Feature): string {
  const rule = ruleId && `rule ${ruleId}`;
  if (errorCode) return errorMessage ?? '';
  if (source === 'override') return 'overridden';
  if (source === 'prerequisite') return 'a prerequisite is not met';
  if (source === 'cyclicPrerequisite') return 'its prerequisites form a cycle';
  const parts = [
    rule || (source === 'force' && 'a rule without an id'),
    experiment && `experiment ${experiment.key}`,
    variant !== undefined && `variant\u00a0${variant}`,
  ].filter(Boolean);
  return parts.join(' · ') || (reason === 'STATIC' || reason === 'DEFAULT' ? 'default value' : '');
}

/** One flag: its key, why it has its value, and the control that overrides it. */
export function createFlagRow({ inspector, state }: Model, key: string) {
  const read = h('span', { class: 'tag', title: 'This page has read the flag' }, 'read');
  const reason = h('span', { class: 'reason' });
  const detail = h('span');
  const reset = button(
    'Reset',
    () => {
      control?.focus();
      state.reset([key]);
    },
    { class: 'link', 'aria-label': `Reset ${key}` },
  );
  const about = h(
    'div',
    { class: 'about' },
    h('div', {}, h('code', { class: 'key' }, key), ' ', read),
    h('div', { class: 'why' }, reason, ' ', detail, ' ', reset),
  );
  const element = h('li', {}, about);
  /** An experiment's values stay on offer while an override hides the experiment. */
  let choices: readonly unknown[] = [];
  let control: Control | undefined;
  let shown: Feature | undefined;

  function render(feature: Feature, isRead: boolean) {
    read.toggleAttribute('hidden', !isRead);
    const kind = kindOf(feature.value ?? inspector.fallback(key));
    if (feature === shown && kind === control?.kind) return;
    shown = feature;
    const overridden = feature.source === 'override';
    element.classList.toggle('overridden', overridden);
    reason.classList.toggle('bad', !!feature.errorCode);
    reset.hidden = !overridden || !inspector.acceptsOverrides;
    setText(reason, feature.errorCode ?? feature.reason);
    setText(detail, explain(feature));
    if (!overridden) choices = feature.experiment?.variations ?? [];

    if (kind !== control?.kind) {
      const hadFocus = control?.element.matches(':focus-within');
      control = createControl(kind, key, inspector.acceptsOverrides && ((value) => state.override(key, value)));
      element.replaceChildren(about, control.element);
      if (hadFocus) control.focus();
    }
    control.show(feature.value, choices);
  }

  return { element, render, focus: () => control?.focus() };
}
