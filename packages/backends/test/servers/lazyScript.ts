// Polls behind `lazyBackend` until the service refuses, and then until it answers again.
import { createClient, lazyBackend } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';

const statuses = [200, 403];
const fetch = async () => Response.json({ features: {} }, { status: statuses.shift() ?? 200 });
const client = createClient({
  backend: lazyBackend(async () => growthbook({ url: 'https://flags.example', pollInterval: 1, fetch })),
  logger: { debug() {}, error() {} },
});
client.on('status', (status) => {
  console.log(status);
  if (status === 'ready' && !statuses.length) void client.close();
});
