import { inspect, whenOpened, type FlagClient } from 'halyard-flags';
import { everywhere } from '../everywhere';
import { OFF, parameterOf, splitToken, whyIgnored, type Link } from '../links/token';
import { openUnsigned } from '../links/unsigned';
import { linkFollower } from './linkFollower';
import { removeTokenFromAddress } from './removeToken';

const KEY = 'halyard:v1:link';

/** Without storage, a link lasts while it is in the address. */
function inStorage<T>(task: (storage: Storage) => T): T | undefined {
  try {
    return task(sessionStorage);
  } catch {
    return undefined;
  }
}

function tryToOpen(text: string): Link | undefined {
  try {
    return openUnsigned(splitToken(text));
  } catch (thrown) {
    console.warn('[halyard]', whyIgnored(thrown));
  }
}

/** The link in the page's address, else the one that the tab has kept. */
function activeLink(): Link | undefined {
  const offered = parameterOf(location.href);
  const fresh = offered && offered !== OFF && tryToOpen(offered);
  if (fresh) {
    whenOpened(() =>
      inStorage((storage) => {
        storage.setItem(KEY, offered);
        removeTokenFromAddress();
      }),
    );
    return fresh;
  }
  const kept = inStorage((storage) => storage.getItem(KEY));
  const link = kept && offered !== OFF ? tryToOpen(kept) : undefined;
  if (!link) inStorage((storage) => storage.removeItem(KEY));
  if (offered === OFF) removeTokenFromAddress();
  return link;
}

/**
 * Lets the panel's links override flags in this tab, in an app with no flag server. Anyone can make such a link.
 * Returns the undo. On a server, and with `overrides: false`, it does nothing.
 */
export function acceptLinks(client: FlagClient): () => void {
  if (typeof document === 'undefined' || !inspect(client).acceptsOverrides) return () => {};
  // A hot reload calls this again, and the tab has one link.
  const undos = everywhere('acceptedLinks', () => new Map<string, () => void>());
  undos.get(KEY)?.();
  const follow = linkFollower(client);
  follow(activeLink());
  const undo = () => follow(undefined);
  undos.set(KEY, undo);
  return undo;
}
