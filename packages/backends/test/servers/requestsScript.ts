// Serves 10,000 requests from one long-lived client, and prints what the process holds before and after.
import { cookieStore, createClient } from 'halyard-flags';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { until } from '../../../../test-support/until';

let replies = 0;
const options = {
  apiHost: process.env.API_HOST,
  clientKey: 'key',
  streamTimeout: 600_000,
  fetch: (url: string, init: RequestInit) => fetch(url, init).finally(() => replies++),
};
const client = createClient({
  backend: process.env.REMOTE ? growthbookRemote(options) : growthbook(options),
  stickyBuckets: cookieStore(),
});
let exposures = 0;
client.on('exposure', () => exposures++);
// The first flags, the stream and the catch-up. A request under way would be taken for a socket left behind.
await until(() => replies >= 3);

let users = 0;
let wrong = 0;
let collected = 0;
const readers = new FinalizationRegistry(() => collected++);

async function handle() {
  const id = `user-${users++}`;
  const reader = client.forContext({ id }, { url: `https://shop.example/${id}`, cookies: '', setCookie() {} });
  readers.register(reader, undefined);
  // A handler may leave its listeners behind.
  reader.subscribe('checkout', () => {});
  await reader.ready();
  if (reader.getFeature('checkout').experimentResult?.hashValue !== id) wrong++;
  reader.dehydrate();
}

async function serve(count: number) {
  for (let done = 0; done < count; done += 10) await Promise.all(Array.from({ length: 10 }, handle));
  for (let tries = 0; collected < users && tries < 100; tries++) {
    globalThis.gc!();
    await new Promise((resolve) => setImmediate(resolve));
  }
  globalThis.gc!();
  const active = (kind: string) => process.getActiveResourcesInfo().filter((name) => name === kind).length;
  return { heap: process.memoryUsage().heapUsed, timers: active('Timeout'), sockets: active('TCPSocketWrap') };
}

// The first requests warm the process up, and fill the bounded memory of exposures.
const before = await serve(5000);
const after = await serve(10_000);
console.log(JSON.stringify({ before, after, wrong, missed: users - exposures, alive: users - collected }));
await client.close();
