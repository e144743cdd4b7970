import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';
import { mapStorage } from '../contract/harness';
import { fakeService } from '../http/fakeService';
import { featuresEvent, OFFERS_STREAM } from './adapters';

const MINUTE = 60_000;
const pass = (ms: number) => jest.advanceTimersByTimeAsync(ms);
const edition = (value: string, day?: number) => ({
  features: { a: { defaultValue: value } },
  dateUpdated: day ? `2026-01-0${day}T00:00:00.000Z` : undefined,
});

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

/** A client behind a CDN that keeps the edition of day 2, whatever is pushed. */
async function behindCdn() {
  const cdn = { body: edition('on', 2), headers: OFFERS_STREAM };
  const service = fakeService(() => cdn);
  const storage = mapStorage();
  const backend = growthbook({ apiHost: '/', clientKey: 'key', fetch: service.fetch, streamTimeout: Infinity });
  async function open() {
    const client = createClient({ backend, storage });
    await pass(5000);
    return { client, state: () => `${client.status} ${client.getValue('a', '')}` };
  }
  async function push(payload: unknown) {
    service.write(featuresEvent(payload));
    await pass(10);
  }
  return { cdn, open, push, ...(await open()) };
}

test('older replies do not undo a push, at a reconnection, a refresh or the next page load', async () => {
  const { client, state, push, open, cdn } = await behindCdn();
  await push(edition('off', 3));
  const changed = jest.fn();
  client.on('change', changed);
  await pass(5 * MINUTE);
  await client.refresh();
  expect([state(), changed.mock.calls, (await open()).state()]).toEqual(['ready off', [], 'ready off']);

  // One edge of the CDN has caught up, and another has not.
  for (const body of [edition('off', 3), edition('on', 2)]) {
    cdn.body = body;
    await pass(8 * MINUTE);
    expect(state()).toBe('ready off');
  }
});

test.each([
  ['equal', 3, 3],
  ['later', 3, 4],
  ['absent', 3, undefined],
  ['absent from the push', undefined, 1],
])('a reply whose date is %s goes by its content', async (_, pushed, replied) => {
  const { client, state, push, cdn } = await behindCdn();
  await push(edition('pushed', pushed));
  cdn.body = edition('replied', replied);
  await client.refresh();
  expect(state()).toBe('ready replied');
});

test('without a push replies go by their content, and so does every push', async () => {
  const { client, state, push, cdn } = await behindCdn();
  cdn.body = edition('earlier', 1);
  await client.refresh();
  expect(state()).toBe('ready earlier');
  await push(edition('late', 5));
  await push(edition('early', 3));
  expect(state()).toBe('ready early');
});

test('a server that is restored from a backup is followed 10 minutes after its first reply', async () => {
  const { client, state, push } = await behindCdn();
  await push(edition('lost', 3));
  await client.refresh();
  await pass(10 * MINUTE - 1);
  expect(state()).toBe('ready lost');
  await pass(2);
  expect(state()).toBe('ready on');
});

test('a cached push holds nothing back after 10 minutes', async () => {
  const { client, push, open } = await behindCdn();
  await push(edition('lost', 3));
  await client.close();
  await pass(10 * MINUTE);
  expect((await open()).state()).toBe('ready on');
});
