import { createClient } from 'halyard-flags';
import { mountDevtools } from 'halyard-flags/devtools';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { ofrep } from 'halyard-flags/ofrep';
import { users } from './data';

// Where `halyard serve` listens; `npm start` writes it into the page.
const apiHost = document.querySelector<HTMLMetaElement>('meta[name=flag-server]')!.content;

/** An app needs only one backend. Add `?backend=remote` or `?backend=ofrep` to see the same shop on another. */
function chooseBackend() {
  switch (new URLSearchParams(location.search).get('backend')) {
    case 'remote':
      return growthbookRemote({ apiHost, clientKey: 'shop' });
    case 'ofrep':
      return ofrep({ url: apiHost });
    default:
      return growthbook({ apiHost, clientKey: 'shop' });
  }
}

export const client = createClient({ backend: chooseBackend(), context: users[0], stickyBuckets: true });

// A real shop would mount the panel in development only.
mountDevtools(client);
