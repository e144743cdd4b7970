import type { Preview } from './api';
import { byId, setText } from './dom';
import { post } from './post';

/** Evaluates every flag for the context in the preview field, as it is typed. Returns a way to evaluate again. */
export function watchContext(show: (results: Preview[]) => void) {
  const field = byId<HTMLTextAreaElement>('context');
  let latest = 0;

  async function evaluate() {
    const turn = ++latest;
    let results: Preview[] = [];
    let problem = '';
    try {
      results = await post('preview', { context: JSON.parse(field.value.trim() || '{}') as unknown });
    } catch (error) {
      problem = (error instanceof SyntaxError ? 'This is not JSON yet: ' : '') + (error as Error).message;
    }
    if (turn !== latest) return;
    field.ariaInvalid = String(Boolean(problem));
    setText(byId('context-error'), problem);
    show(results);
  }

  const refresh = () => void evaluate();
  field.addEventListener('input', refresh);
  return refresh;
}
