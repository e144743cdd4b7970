import { equal, inspect, type FlagClient } from 'halyard-flags';
import type { Link } from '../links/token';
import { showNotice } from './notice';

const MAX_DELAY = 2 ** 31 - 1;

/** Lays a link's overrides under the client's others, and shows the notice. Returns the undo. */
function apply(client: FlagClient, { overrides }: Link) {
  const inspector = inspect(client);
  const own = Object.entries(overrides).filter(([key]) => !inspector.overrides().has(key));
  inspector.changeOverrides(own);
  const hideNotice = showNotice(overrides);

  return () => {
    hideNotice();
    const stillOurs = own.filter(([key, value]) => equal(inspector.overrides().get(key), value));
    inspector.changeOverrides(
      [],
      stillOurs.map(([key]) => key),
    );
  };
}

/** A link that the server has just honoured and that seems over shows only that this device's clock is wrong. */
function atExpiry({ expires }: Link, task: () => unknown) {
  const left = Math.ceil(expires - Date.now());
  // Unlike `setTimeout`, this never keeps an app with zone.js from becoming stable.
  if (left > 0 && left < MAX_DELAY) AbortSignal.timeout(left).addEventListener('abort', task);
}

/** Returns a function that makes a link, or none, the client's active one until it expires. */
export function linkFollower(client: FlagClient) {
  let active: Link | undefined;
  let undo: (() => void) | undefined;

  return (link: Link | undefined) => {
    if (equal(link, active)) return;
    undo?.();
    active = link;
    undo = link && apply(client, link);
    if (link) atExpiry(link, () => active === link && undo?.());
  };
}
