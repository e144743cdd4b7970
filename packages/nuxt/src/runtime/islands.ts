import { exposeShown, type FlagClient, type Snapshot } from 'halyard-flags';
import { SHOWN_ATTRIBUTE } from './contract';

/** Counts the experiments that server components show, now and whenever another is put on the page. */
export function countIslands(client: FlagClient) {
  const counted = new WeakSet<Element>();

  function countNew() {
    for (const script of document.head.querySelectorAll(`script[${SHOWN_ATTRIBUTE}]`)) {
      if (counted.has(script)) continue;
      counted.add(script);
      const snapshot = JSON.parse(script.textContent) as Snapshot;
      exposeShown(client, snapshot, (count) => script.isConnected && count());
    }
  }
  new MutationObserver(countNew).observe(document.head, { childList: true });
  countNew();
}
