// A page that shows what its client reads. The query chooses how the client is made.
import { createClient, runExperiment } from 'halyard-flags';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';

const query = new URLSearchParams(location.search);
const service = { apiHost: location.origin, clientKey: query.get('key') ?? 'up' };

function show() {
  const client = createClient({
    backend: query.has('remote') ? growthbookRemote(service) : growthbook({ ...service, streaming: false }),
    context: { id: 'u1', plan: 'pro' },
    storage: false,
    overrides: !query.has('locked'),
    timeout: 60_000,
  });
  const output = document.body.appendChild(document.createElement('output'));
  function render() {
    const values = [client.getValue('banner', true), client.getValue('theme', 'none'), client.getValue('limit', -1)];
    output.textContent = `${client.status} ${JSON.stringify(values)}`;
    output.dataset.first ??= output.textContent;
  }
  client.on('change', render);
  client.on('status', render);
  render();
  Object.assign(window, { client });
}

Object.assign(window, { show, runExperiment });
if (!query.has('later')) show();
