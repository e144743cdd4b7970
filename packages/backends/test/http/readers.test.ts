import { createClient } from 'halyard-flags';
import { growthbookRemote } from 'halyard-flags/growthbook';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

/** A server's client. The service answers a user with their id, the later users first, and never answers user 0. */
function serverClient() {
  const signals: AbortSignal[] = [];
  async function fetch(_: string, { body, signal }: RequestInit) {
    signals.push(signal!);
    const { id } = JSON.parse(body as string).attributes;
    await new Promise((resolve) => id && setTimeout(resolve, 1000 - id));
    return Response.json({ features: { user: { defaultValue: id } } });
  }
  const backend = growthbookRemote({ apiHost: 'https://flags.example', clientKey: 'key', fetch });
  return { signals, client: createClient({ backend, autoStart: false, logger: { debug() {}, error() {} } }) };
}

test('200 crossing requests each get their own flags, and leave no timer or request behind', async () => {
  const { client, signals } = serverClient();
  const ids = Array.from({ length: 200 }, (_, id) => id);
  const readers = ids.map((id) => client.forContext({ id }));
  expect(signals).toEqual([]);
  const statuses = Promise.all(readers.map((reader) => reader.ready()));
  await jest.advanceTimersByTimeAsync(5000);
  expect(await statuses).toEqual(ids.map((id) => (id ? 'ready' : 'error')));
  expect(readers.map((reader) => reader.getValue('user', -1))).toEqual(ids.map((id) => id || -1));
  expect([client.keys(), jest.getTimerCount()]).toEqual([[], 0]);
  // Only the request that hangs is left to abort.
  expect(signals.map(({ aborted }) => aborted)).toEqual(ids.map((id) => !id));
});

test("closing the client ends its readers' requests and waits", async () => {
  const { client, signals } = serverClient();
  const status = client.forContext({ id: 0 }).ready();
  await jest.advanceTimersByTimeAsync(0);
  await client.close();
  expect([await status, signals[0].aborted, jest.getTimerCount()]).toEqual(['error', true, 0]);
});
