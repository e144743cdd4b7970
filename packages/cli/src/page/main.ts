import { API, type Edit, type PageState } from './api';
import { byId, setText } from './dom';
import { createList } from './list';
import { post } from './post';
import { watchContext } from './preview';

function start() {
  const list = createList((edit) => void save(edit));
  const refreshPreview = watchContext(list.showPreviews);
  const queue: Edit[] = [];
  let state: PageState;

  function render() {
    // While edits are on their way, the controls are ahead of the state.
    if (queue.length) return;
    document.title = `${state.file} · Halyard`;
    setText(byId('file'), state.file);
    byId('file').title = state.file;
    setText(byId('broken'), state.broken ? `The last save is not being served.\n${state.broken}` : '');
    setText(byId('problems'), state.problems.join('\n'));
    byId('read-only').hidden = state.writable;
    byId<HTMLFieldSetElement>('flags').disabled = !state.writable || Boolean(state.broken);
    list.show(state.flags);
    refreshPreview();
  }

  /** Sends edits one by one, each on top of the last. A change from elsewhere makes the server refuse the rest. */
  async function save(edit: Edit) {
    if (queue.push(edit) > 1) return;
    const before = state;
    let saved = state;
    setText(byId('refused'), '');
    setText(byId('saved'), 'Saving…');
    try {
      for (const next of queue) saved = await post<PageState>('edit', { ...next, revision: saved.revision });
      setText(byId('saved'), `Saved ${queue.at(-1)?.key}`);
    } catch (error) {
      setText(byId('saved'), '');
      setText(byId('refused'), (error as Error).message);
    }
    // The stream brings every version in order, but the reply may be here first.
    if (state === before) state = saved;
    queue.length = 0;
    render();
  }

  const events = new EventSource(`${API}/events`);
  function showConnection(live: boolean) {
    setText(byId('connection'), live ? 'Live' : 'Reconnecting…');
    byId('connection').classList.toggle('live', live);
  }
  events.addEventListener('error', () => showConnection(false));
  events.addEventListener('message', ({ data }: MessageEvent<string>) => {
    // A heartbeat has no data.
    if (!data) return;
    state = JSON.parse(data) as PageState;
    showConnection(true);
    render();
  });
}

start();
