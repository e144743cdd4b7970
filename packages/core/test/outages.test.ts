import { firstOf, lazyBackend, localFlags, shadow } from 'halyard-flags';
import { deferred, manualBackend, observed, rulesOf } from './helpers';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const pass = (time = 0) => jest.advanceTimersByTimeAsync(time);
const never = () => new Promise<never>(() => {});
const answer = async () => rulesOf({ a: 'remote' });
const refuse = () => Promise.reject(new Error('HTTP 503'));

/** A server on a backend of the app's own that evaluates remotely. */
function serverOn(wrap = (backend) => backend) {
  const load = jest.fn(answer);
  const backend = wrap({ connect: () => ({ setContext() {}, load }) });
  const { client, logger } = observed({ backend, autoStart: false });
  const errors = jest.fn();
  client.on('error', errors);
  /** A page's value, and how long it waited. */
  async function page() {
    const reader = client.forContext({ id: 'ann' });
    let isDone = false;
    let waited = 0;
    void reader.ready().then(() => (isDone = true));
    for (await pass(); !isDone; waited += 100) await pass(100);
    return [reader.getValue('a', 'fallback'), waited];
  }
  return { load, client, logger, errors, page };
}

describe('a remote backend on a server', () => {
  test('that hangs costs one page the timeout, and then only each probe', async () => {
    const { load, errors, logger, page } = serverOn();
    load.mockImplementation(never);
    expect([await page(), await page(), await page()]).toEqual([3000, 0, 0].map((waited) => ['fallback', waited]));
    await pass(1000);
    expect([await page(), await page(), load.mock.calls.length]).toEqual([['fallback', 3000], ['fallback', 0], 2]);
    load.mockImplementation(answer);
    await pass(30_000);
    expect([await page(), await page()]).toEqual(Array(2).fill(['remote', 0]));
    expect([errors.mock.calls.length, logger.error.mock.calls.length, jest.getTimerCount()]).toEqual([1, 1, 0]);
  });

  test('that fails is probed ever more rarely, but at least every 30 s, and each outage is one error', async () => {
    const { load, errors, page } = serverOn();
    for (const outages of [1, 2]) {
      load.mockClear().mockImplementation(refuse);
      for (let second = 0; second < 300; second++, await pass(1000)) await page();
      expect(load.mock.calls.length).toBeLessThan(25);
      load.mockImplementation(answer);
      await pass(30_000);
      expect([await page(), errors.mock.calls.length]).toEqual([['remote', 0], outages]);
    }
  });

  test('gets one probe at a time', async () => {
    const { load, client, page } = serverOn();
    load.mockImplementation(never);
    await page();
    await pass(60_000);
    for (let count = 0; count < 10; count++) void client.forContext({ id: count }).ready();
    expect(load).toHaveBeenCalledTimes(2);
  });

  test('is not given up over single failures, nor over one slow request among good ones', async () => {
    const { load, client, page } = serverOn();
    load.mockImplementationOnce(never);
    void client.forContext({ id: 'unlucky' }).ready();
    for (let count = 0; count < 10; count++, await pass(1000)) {
      load.mockImplementationOnce(refuse);
      expect([await page(), await page()]).toEqual([
        ['fallback', 0],
        ['remote', 0],
      ]);
    }
  });

  test('stays in use when requests from an outage that has ended fail late', async () => {
    const { load, client, errors, page } = serverOn();
    const hung = deferred<never>();
    load.mockImplementation(() => hung.promise);
    for (let count = 0; count < 5; count++) void client.forContext({ id: count }).ready();
    await pass(3000);
    await page();
    load.mockImplementation(answer);
    await pass(1000);
    await page();
    hung.reject(new Error('timed out'));
    await pass();
    expect([await page(), errors.mock.calls.length]).toEqual([['remote', 0], 1]);
  });

  test('under `firstOf` leaves pages to the next backend at once while it is down', async () => {
    const { load, errors, page } = serverOn((backend) => firstOf(backend, localFlags({ a: 'built in' })));
    load.mockImplementation(never);
    expect([await page(), await page()]).toEqual([
      ['built in', 2700],
      ['built in', 0],
    ]);
    load.mockImplementation(answer);
    await pass(1000);
    expect([await page(), errors.mock.calls.length]).toEqual([['remote', 0], 1]);
  });

  test("as shadow's `next` is not asked for each page either", async () => {
    const current = { connect: () => ({ setContext() {}, load: async () => rulesOf({ a: 'current' }) }) };
    const { load, page } = serverOn((backend) => shadow(current, backend, () => {}));
    load.mockImplementation(refuse);
    for (let count = 0; count < 10; count++) expect(await page()).toEqual(['current', 0]);
    expect(load).toHaveBeenCalledTimes(3);
  });
});

describe('lazyBackend', () => {
  test('times out a chunk that hangs, and tries again', async () => {
    const load = jest.fn(async () => localFlags({ a: 1 })).mockImplementationOnce(never);
    const { client } = observed({ backend: lazyBackend(load) });
    await pass(5000);
    expect([client.status, client.error.message]).toEqual(['error', expect.stringContaining('did not load within')]);
    await pass(250);
    expect([client.status, client.getValue('a', 0), jest.getTimerCount()]).toEqual(['ready', 1, 0]);
  });

  test('connects once to a slow chunk that several attempts wait for', async () => {
    const chunk = deferred();
    const inner = manualBackend();
    const { client } = observed({ backend: lazyBackend(() => chunk.promise) });
    await pass(20_000);
    chunk.resolve(inner);
    await pass();
    inner.answer({ a: 1 });
    await pass(120_000);
    expect([client.status, inner.calls, jest.getTimerCount()]).toEqual(['ready', ['start'], 0]);
  });

  test('leaves no timer when it is closed while its chunk hangs', async () => {
    await observed({ backend: lazyBackend(never) }).client.close();
    expect(jest.getTimerCount()).toBe(0);
  });

  test('hands on what was tracked meanwhile with the user who did it', async () => {
    const [chunk, track] = [deferred(), jest.fn()];
    const { client } = observed({ backend: lazyBackend(() => chunk.promise) });
    client.track('left');
    void client.setContext({ id: 'u2' });
    chunk.resolve({ connect: () => ({ setContext() {}, track }) });
    await pass();
    expect(track.mock.calls).toMatchObject([[{ name: 'left', context: { id: 'u1' } }]]);
  });
});
