import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';

const client = createClient({
  backend: growthbook({ apiHost: process.env.API_HOST, clientKey: 'key' }),
  timeout: 600_000,
  logger: { debug() {}, error() {} },
});
process.stdin.resume().on('end', () => client.close().then(() => console.log('closed')));
