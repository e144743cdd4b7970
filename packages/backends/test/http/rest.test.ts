/** @jest-environment jsdom */
import { TextDecoder } from 'node:util';
import { createClient, type FlagClient } from 'halyard-flags';
import { flagd } from 'halyard-flags/flagd';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { novi } from 'halyard-flags/novi';
import { ofrep } from 'halyard-flags/ofrep';
import { unleash } from 'halyard-flags/unleash';
import { fakeService } from './fakeService';
import { beTheOnlyTab, setVisibility } from './tab';

const HOUR = 3_600_000;
const pass = (ms: number) => jest.advanceTimersByTimeAsync(ms);
const streamed = { 'x-sse-support': 'enabled' };
const BACKENDS = {
  'growthbook, streamed': [growthbook, { features: {} }, streamed],
  'growthbook, polled': [growthbook, { features: {} }],
  growthbookRemote: [growthbookRemote, { features: {} }, streamed],
  ofrep: [ofrep, { flags: [] }],
  flagd: [flagd, { flags: {} }],
  unleash: [unleash, { toggles: [] }],
  novi: [novi, []],
};

let client: FlagClient;

async function start(name: string, options = {}) {
  const [create, body, headers] = BACKENDS[name];
  const reply = { body, headers, status: 200 };
  const service = fakeService(() => reply);
  const address = create === growthbook ? {} : { url: '/' };
  const required = { ...address, apiHost: '/', clientKey: 'key', appName: 'shop' };
  const backend = create({
    ...required,
    fetch: service.fetch,
    pollInterval: 20_000,
    streamTimeout: 90_000,
    ...options,
  });
  client = createClient({ backend, storage: false, logger: { debug() {}, error() {} } });
  await pass(5000);
  /** How many requests are made in that time. */
  async function requestsIn(ms: number) {
    const before = service.requests;
    await pass(ms);
    return service.requests - before;
  }
  return { reply, service, requestsIn };
}

beforeEach(() => {
  jest.useFakeTimers();
  Object.assign(globalThis, { TextDecoder });
  beTheOnlyTab();
});
afterEach(async () => {
  await client.close();
  jest.useRealTimers();
  jest.restoreAllMocks();
});

describe.each(Object.keys(BACKENDS))('%s', (name) => {
  test('rests after 30 s hidden, and catches up on its return', async () => {
    const { service, requestsIn } = await start(name);
    const streams = service.streams.size;
    setVisibility('hidden');
    await pass(29_999);
    expect(service.streams.size).toBe(streams);
    await pass(1);
    expect([await requestsIn(24 * HOUR), service.streams.size, client.status]).toEqual([0, 0, 'ready']);
    setVisibility('visible');
    expect([await requestsIn(1), service.streams.size]).toEqual([1, streams]);
    expect(await requestsIn(200_000)).toBeGreaterThan(2);
  });

  test('never rests with restAfter: Infinity', async () => {
    const { requestsIn } = await start(name, { restAfter: Infinity });
    setVisibility('hidden');
    await pass(120_000);
    expect(await requestsIn(200_000)).toBeGreaterThan(2);
  });
});

test('a page that loads hidden rests too, from retries as well, and still answers a refresh', async () => {
  setVisibility('hidden');
  const { reply, service, requestsIn } = await start('growthbook, streamed');
  expect(client.status).toBe('ready');
  reply.status = 503;
  await client.refresh();
  await pass(25_000);
  expect([await requestsIn(HOUR), client.status]).toEqual([0, 'stale']);
  reply.status = 200;
  await client.refresh();
  expect([await requestsIn(HOUR), service.streams.size, client.status]).toEqual([0, 0, 'ready']);
});

test.each([
  ['growthbook, streamed', 60],
  ['growthbook, polled', 120],
])('a visible tab of %s makes %d requests an hour', async (name, count) => {
  const { requestsIn } = await start(name, { pollInterval: undefined });
  expect(Math.abs((await requestsIn(HOUR)) - count)).toBeLessThanOrEqual(1);
});

test.each([-HOUR, HOUR])('moving the date by %d ms changes no pause that the server has asked for', async (jump) => {
  const { reply, requestsIn } = await start('novi');
  Object.assign(reply, { status: 429, headers: { 'retry-after': '60' } });
  await client.refresh();
  reply.status = 200;
  jest.setSystemTime(Date.now() + jump);
  void client.refresh();
  expect([await requestsIn(59_000), await requestsIn(3000), client.status]).toEqual([0, 1, 'ready']);
});
