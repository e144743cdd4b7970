import type { Preview } from './api';
import { byId, setText } from './dom';
import { post } from './post';

interface Scope {
  env: string | undefined;
  keys: string[];
}

/** Evaluates flags for the context in the preview field, as it is typed. Returns a way to say which flags. */
export function watchContext(show: (results: Preview[]) => void) {
  const field = byId<HTMLTextAreaElement>('context');
  let latest = 0;
  let scope: Scope = { env: undefined, keys: [] };

  async function evaluate() {
    const turn = ++latest;
    let results: Preview[] = [];
    let problem = '';
    try {
      results = await post('preview', { ...scope, context: JSON.parse(field.value.trim() || '{}') as unknown });
    } catch (error) {
      problem = (error instanceof SyntaxError ? 'This is not JSON yet: ' : '') + (error as Error).message;
    }
    if (turn !== latest) return;
    field.ariaInvalid = String(Boolean(problem));
    setText(byId('context-error'), problem);
    show(results);
  }

  field.addEventListener('input', () => void evaluate());
  return (next: Scope) => {
    scope = next;
    void evaluate();
  };
}
