import { readFileSync } from 'node:fs';
import { type Backend, createClient } from 'halyard-flags';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { ofrep } from 'halyard-flags/ofrep';
import { CACHE_KEY, mapStorage } from '../contract/harness';

const DAY = 24 * 3_600_000;
const apiHost = 'https://flags.example';
const fixture = readFileSync(`${__dirname}/cache-v1.json`, 'utf8');
const writtenAt: number = JSON.parse(fixture)[0].time;

const replyWith = (value: () => unknown) => async () => Response.json({ features: { a: { defaultValue: value() } } });
const cachedValue = (backend: Backend, storage: ReturnType<typeof mapStorage>) =>
  createClient({ backend, storage, context: { id: 'ann' }, autoStart: false }).getFeature('a').value;

beforeEach(() => jest.useFakeTimers({ now: writtenAt }));
afterEach(() => jest.useRealTimers());

test.each([
  ['growthbook', growthbook({ apiHost, clientKey: 'key' })],
  ['growthbookRemote', growthbookRemote({ apiHost, clientKey: 'key' })],
  ['ofrep', ofrep({ url: apiHost })],
])('%s opens the stored format, version 1', (name, backend) => {
  expect(cachedValue(backend, mapStorage({ [CACHE_KEY]: fixture }))).toBe(name);
});

test("another key's flags are not served", () => {
  expect(cachedValue(growthbook({ apiHost, clientKey: 'other' }), mapStorage({ [CACHE_KEY]: fixture }))).toBeNull();
});

test.each([
  [6.9, 'growthbook'],
  [7, null],
  [-400, null],
])('at an age of %d days the cache gives %j', (days, value) => {
  jest.setSystemTime(writtenAt + days * DAY);
  expect(cachedValue(growthbook({ apiHost, clientKey: 'key' }), mapStorage({ [CACHE_KEY]: fixture }))).toBe(value);
});

test("1,000 identities stay under the bound, and leave a later version's data alone", async () => {
  const storage = mapStorage({ 'halyard:v2:cache': 'later' });
  let length = 10;
  const backend = growthbookRemote({ apiHost, clientKey: 'key', fetch: replyWith(() => '"'.repeat(length)) });
  const client = createClient({ backend, storage, context: {} });
  for (let id = 0; id < 1000; id++) {
    if (id === 990) length = 60_000;
    await client.setContext({ id: id < 999 ? id : 'ann' });
    expect(storage.getItem(CACHE_KEY)!.length).toBeLessThanOrEqual(1_000_000);
  }
  await client.close();
  expect([storage.items.size, storage.getItem('halyard:v2:cache')]).toEqual([2, 'later']);
  expect(cachedValue(backend, storage)).toHaveLength(60_000);
});

test('an update is announced before it is stored, and one too large to store leaves no older copy', async () => {
  const storage = mapStorage();
  let value = 'first';
  const backend = growthbook({ url: apiHost, fetch: replyWith(() => value) });
  const client = createClient({ backend, storage });
  await client.ready();
  value = 'x'.repeat(1_000_000);
  await client.refresh();
  expect([client.getValue('a', '') === value, cachedValue(backend, storage)]).toEqual([true, 'first']);
  jest.advanceTimersByTime(0);
  expect(cachedValue(backend, storage)).toBeNull();
  await client.close();
});

test('unchanged flags are written once an hour, which keeps them young', async () => {
  const storage = mapStorage();
  const setItem = jest.spyOn(storage, 'setItem');
  const client = createClient({ backend: growthbook({ url: apiHost, fetch: replyWith(() => 1) }), storage });
  await client.ready();
  await jest.advanceTimersByTimeAsync(1.5 * 3_600_000);
  await client.close();
  expect(setItem).toHaveBeenCalledTimes(2);
  expect(jest.getTimerCount()).toBe(0);
});
