import { createClient } from 'halyard-flags';
import { mountDevtools } from 'halyard-flags/devtools';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { ofrep } from 'halyard-flags/ofrep';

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

// Each shop's binding names the customer.
export const client = createClient({ backend: chooseBackend(), context: 'pending', stickyBuckets: true });

// A real shop would mount the panel in development only.
mountDevtools(client);
