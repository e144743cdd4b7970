/** @jest-environment jsdom */
import { ReadableStream } from 'node:stream/web';
import { TextDecoder } from 'node:util';
import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';
import { ofrep } from 'halyard-flags/ofrep';
import { beTheOnlyTab, setVisibility } from './tab';

const url = 'https://flags.example';

beforeEach(() => jest.useFakeTimers());
afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
  for (const name of ['TextDecoder', 'BroadcastChannel']) Reflect.deleteProperty(globalThis, name);
  Reflect.deleteProperty(navigator, 'locks');
});

test('where there is no fetch, as in plain jsdom, the error says so', async () => {
  const client = createClient({ backend: growthbook({ url }), logger: { debug() {}, error() {} } });
  await jest.advanceTimersByTimeAsync(0);
  expect(client.error?.message).toContain('fetch is not defined');
  await client.close();
});

test("OFREP's stream is left after its inactivity delay, and coming back asks for all flags anew", async () => {
  Object.assign(globalThis, { TextDecoder });
  beTheOnlyTab();
  const reply = JSON.stringify({ flags: [], eventStreams: [{ type: 'sse', url: '/events', inactivityDelaySec: 10 }] });
  const streams: AbortSignal[] = [];
  const tags: unknown[] = [];
  async function fetch(address: string, { signal, headers }: RequestInit) {
    const isStream = address === `${url}/events`;
    if (isStream) streams.push(signal!);
    else tags.push(new Headers(headers).get('if-none-match'));
    const body = isStream ? new ReadableStream() : null;
    return { ok: true, status: 200, headers: new Headers({ etag: 'v1' }), body, text: async () => reply } as never;
  }
  const listeners = [jest.spyOn(window, 'addEventListener'), jest.spyOn(window, 'removeEventListener')];
  const client = createClient({ backend: ofrep({ url, fetch }), storage: false });
  await jest.advanceTimersByTimeAsync(5000);
  expect(tags).toEqual([null, 'v1']);

  setVisibility('hidden');
  await jest.advanceTimersByTimeAsync(9999);
  expect(streams.map(({ aborted }) => aborted)).toEqual([false]);
  await jest.advanceTimersByTimeAsync(1);
  await client.refresh();
  await jest.advanceTimersByTimeAsync(0);
  expect(streams.map(({ aborted }) => aborted)).toEqual([true]);

  setVisibility('visible');
  await jest.advanceTimersByTimeAsync(0);
  expect([streams.length, tags[3]]).toEqual([2, null]);

  await client.close();
  const [added, removed] = listeners.map(({ mock }) => new Set(mock.calls.map(([, listener]) => listener)));
  expect(removed).toEqual(added);
  expect(jest.getTimerCount()).toBe(0);
});
