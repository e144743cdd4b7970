import type { Exposure, Status } from 'halyard-flags';
import { button, h, setChildren } from './dom';
import type { Model } from './panelState';
import type { View } from './tabs';

const SHOWN = { exposures: 100, statuses: 20 };

function exposureRow({ experiment, result }: Exposure) {
  const unit = `${result.hashAttribute} ${result.hashValue}${result.stickyBucketUsed ? ' · sticky' : ''}`;
  const about = h(
    'div',
    { class: 'about' },
    h('code', { class: 'key' }, experiment.key),
    h('div', { class: 'why' }, `variant ${result.key} · ${unit}`),
  );
  return h('li', {}, about, h('code', { class: 'value' }, JSON.stringify(result.value ?? null).slice(0, 200)));
}

/** Exposures and changes of status, newest first, and the user's sticky assignments. */
export function createActivityView({ client, inspector }: Model, say: (message: string) => void) {
  const rows = new WeakMap<Exposure, HTMLElement>();
  const exposures = h('ul', { 'aria-label': 'Exposures' });
  const statuses = h('ul', { class: 'statuses', 'aria-label': 'Statuses' });
  const none = h('p', { class: 'hint pad' }, 'None yet. One fires when the page shows a variation.');
  const clear = button('Clear sticky assignments', async () => {
    await inspector.clearAssignments();
    say("This user's assignments are cleared. Experiments on this page assign them anew.");
  });
  clear.hidden = !inspector.isSticky;

  function addStatus(status: Status) {
    const chip = h('span', { class: 'status', 'data-status': status }, status);
    const time = h('span', { class: 'hint' }, new Date().toLocaleTimeString());
    statuses.prepend(h('li', {}, chip, h('span', { class: 'about why' }, client.error?.message ?? ''), time));
    statuses.children[SHOWN.statuses]?.remove();
  }
  addStatus(client.status);

  const view: View = {
    element: h(
      'div',
      { class: 'scroll', tabindex: '0' },
      h('div', { class: 'heading' }, h('strong', {}, 'Exposures'), clear),
      none,
      exposures,
      h('div', { class: 'heading' }, h('strong', {}, 'Status')),
      statuses,
    ),
    render() {
      const latest = inspector.exposures().slice(-SHOWN.exposures).reverse();
      for (const exposure of latest) if (!rows.has(exposure)) rows.set(exposure, exposureRow(exposure));
      setChildren(
        exposures,
        latest.map((exposure) => rows.get(exposure)!),
      );
      none.hidden = latest.length > 0;
    },
  };
  return { ...view, addStatus };
}
