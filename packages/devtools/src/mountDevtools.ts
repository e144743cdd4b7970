import { inspect, type FlagClient } from 'halyard-flags';
import { everywhere } from '../../server/src/everywhere';
import { h } from './dom';
import { createPanel } from './panel';
import { createPanelState } from './panelState';
import { styles } from './styles';

/** Options of `mountDevtools`. */
export interface DevtoolsOptions {
  /** Whether the panel starts open. Default: as it was last left in this tab, else closed. */
  open?: boolean | undefined;
  /** The bottom corner that it sits in. Default: `right`. */
  position?: 'left' | 'right' | undefined;
  /** Tells the panels of several clients apart, on screen and in storage. Default: none. */
  name?: string | undefined;
}

function addStyles(shadow: ShadowRoot) {
  // A constructed sheet needs no exception in a CSP. Only older browsers and jsdom lack them.
  if (!shadow.adoptedStyleSheets) return shadow.append(h('style', {}, styles));
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(styles);
  shadow.adoptedStyleSheets = [sheet];
}

/**
 * Adds a panel to the page that shows and overrides the client's flags. Returns the undo, which also ends the panel's
 * overrides. It replaces a panel of the same name and position, as after a hot reload. On a server it does nothing.
 */
export function mountDevtools(client: FlagClient, options: DevtoolsOptions = {}): () => void {
  if (typeof (client as Partial<FlagClient> | undefined)?.override !== 'function') {
    throw new TypeError('`mountDevtools` takes the client that `createClient` returns.');
  }
  if (typeof document === 'undefined') return () => {};

  const { position = 'right', name = '' } = options;
  const panels = everywhere('panels', () => new Map<string, () => void>());
  const place = `${position} ${name}`;
  panels.get(place)?.();
  const inspector = inspect(client);
  const state = createPanelState(inspector, name);
  state.open = options.open ?? state.open;
  const panel = createPanel({ client, inspector, state }, name);
  panel.element.dataset.position = position;

  const host = document.createElement('halyard-devtools');
  const shadow = host.attachShadow({ mode: 'open' });
  addStyles(shadow);
  shadow.append(panel.element);
  // Outside the shadow root a field looks like any element, so the app's shortcuts would fire on typing.
  for (const type of ['keydown', 'keypress', 'keyup']) host.addEventListener(type, (event) => event.stopPropagation());
  const attach = () => document.body.append(host);
  if (document.body) attach();
  else document.addEventListener('DOMContentLoaded', attach, { once: true });

  let scheduled = false;
  const undos = [
    client.on('status', panel.addStatus),
    inspector.subscribe(() => {
      if (scheduled) return;
      scheduled = true;
      queueMicrotask(() => {
        scheduled = false;
        if (!undos.length) return;
        state.forgetReplaced();
        panel.render();
      });
    }),
    () => document.removeEventListener('DOMContentLoaded', attach),
    () => host.remove(),
    state.withdraw,
  ];
  panel.render();
  const unmount = () => undos.splice(0).forEach((undo) => undo());
  panels.set(place, unmount);
  return unmount;
}
