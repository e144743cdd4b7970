import { API, type Edit, type PageState } from './api';
import { byId, setText } from './dom';
import { createEnvironments } from './environments';
import { createList } from './list';
import { post } from './post';
import { watchContext } from './preview';

function start() {
  const list = createList(
    (edit) => void save(edit),
    (keys) => preview({ env: state.env, keys }),
  );
  const preview = watchContext(list.showPreviews);
  const showEnvironments = createEnvironments(choose);
  const queue: (Edit & Pick<PageState, 'env'>)[] = [];
  let state: PageState;
  /** Whether another environment was chosen, whose flags have not come yet. */
  let isChoosing = false;
  let events = connect();

  function render() {
    // While edits are on their way, the controls are ahead of the state.
    if (queue.length || isChoosing) return;
    document.title = [state.env, state.file, 'Halyard'].filter(Boolean).join(' · ');
    setText(byId('file'), state.file);
    byId('file').title = state.file;
    setText(byId('broken'), state.broken ? `The last save is not being served.\n${state.broken}` : '');
    setText(byId('problems'), state.problems.join('\n'));
    byId('read-only').hidden = state.writable;
    byId<HTMLFieldSetElement>('flags').disabled = !state.writable || Boolean(state.broken);
    showEnvironments(state);
    list.show(state.flags);
  }

  /** Sends edits one by one, each on top of the last. A change from elsewhere makes the server refuse the rest. */
  async function save(edit: Edit) {
    if (queue.push({ ...edit, env: state.env }) > 1) return;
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

  function showConnection(live: boolean) {
    setText(byId('connection'), live ? 'Live' : 'Reconnecting…');
    byId('connection').classList.toggle('live', live);
  }

  /** The page's address names the environment, so that a reload or a link keeps it. */
  function connect() {
    const source = new EventSource(`${API}/events${location.search}`);
    source.addEventListener('error', () => showConnection(false));
    source.addEventListener('message', ({ data }: MessageEvent<string>) => {
      // A heartbeat has no data.
      if (!data) return;
      state = JSON.parse(data) as PageState;
      isChoosing = false;
      const wanted = new URLSearchParams(location.search).get('env');
      setText(
        byId('unknown-environment'),
        wanted && wanted !== state.env ? `The file has no environment "${wanted}".` : '',
      );
      showConnection(true);
      render();
    });
    return source;
  }

  function choose(env: string) {
    // The cards are still those of the last environment.
    byId<HTMLFieldSetElement>('flags').disabled = isChoosing = true;
    history.replaceState(null, '', `?${new URLSearchParams({ env })}`);
    events.close();
    events = connect();
  }
}

start();
