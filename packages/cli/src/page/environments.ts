import type { PageState } from './api';
import { byId, h, setText } from './dom';

/** The choice of environment. Returns a way to show it for a state. */
export function createEnvironments(choose: (env: string) => void) {
  const tabs = byId('environment-tabs');
  let inputs: HTMLInputElement[] = [];
  tabs.addEventListener('change', ({ target }) => choose((target as HTMLInputElement).value));

  return ({ environments, env, served }: PageState) => {
    byId('environments').hidden = env === undefined;
    // New elements would lose the focus.
    if (JSON.stringify(inputs.map(({ value }) => value)) !== JSON.stringify(environments)) {
      inputs = environments.map((value) => h('input', { type: 'radio', name: 'env', value }));
      tabs.replaceChildren(...inputs.map((input) => h('label', {}, input, input.value)));
    }
    for (const input of inputs) input.checked = input.value === env;
    const note = byId('environment-note');
    note.classList.toggle('elsewhere', env !== served);
    setText(note, env === undefined ? '' : `An edit changes only ${env}. This server gives your apps ${served}.`);
  };
}
