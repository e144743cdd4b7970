import { App, providersFor } from './app';
import { bootstrapApplication } from '@angular/platform-browser';
import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';

const { apiHost } = document.body.dataset;
const exposures: unknown[] = [];
Object.assign(window, { exposures });

// A factory runs inside Angular's zone, where the client's timers and stream could keep the app from becoming stable.
function create() {
  const client = createClient({ backend: growthbook({ apiHost, clientKey: 'browser' }), timeout: 600_000 });
  client.on('exposure', ({ result }) => exposures.push(result.value));
  Object.assign(window, { client });
  return client;
}

void bootstrapApplication(App, { providers: providersFor(create) })
  .then((app) => app.whenStable())
  .then(() => Object.assign(window, { stable: true }));
