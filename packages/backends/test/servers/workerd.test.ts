import { faults, faultyServer, type FaultyServer } from '../../../../test-support/faultyServer';
import { bundle } from '../../../../test-support/page';
import { until } from '../../../../test-support/until';
import { OFFERS_STREAM, payloadOf } from '../growthbook/adapters';
import { startWorker } from './workerd';

// The first date has no `cache` option, the second has `no-store` alone, and the third has `no-cache` too.
describe.each(['2024-09-01', '2025-01-01', '2026-06-01'])('a Worker with the compatibility date %s', (date) => {
  let worker: Awaited<ReturnType<typeof startWorker>>;
  let service: FaultyServer;
  let flag: string;
  let tests = 0;

  beforeAll(async () => {
    const define = { 'process.env.NODE_ENV': '"production"' };
    worker = await startWorker(await bundle(`${__dirname}/workerdScript.ts`, { define }), date);
    service = await faultyServer(() => ({ headers: OFFERS_STREAM, body: payloadOf({ [flag]: true }) }));
  }, 60_000);
  afterAll(() => Promise.all([worker.stop(), service.close()]));
  beforeEach(() => {
    tests++;
    flag = 'first';
    service.fault = undefined;
    service.requests.length = 0;
  });
  afterEach(() => expect(worker.takeLog()).not.toMatch(/different request|error/i));

  /** Gives a page's status and flags. Each test has a flag server of its own. */
  async function page(options: object = {}, skip = 0) {
    const setup = JSON.stringify({ kind: 'local', apiHost: service.url, clientKey: `key${tests}`, ...options });
    const response = await fetch(`${worker.url}/?${new URLSearchParams({ setup, skip: `${skip}` })}`, {
      method: 'POST',
      body: 'sent',
    });
    return (await response.text()).replace(/^"| sent"$/g, '');
  }

  test('with default options, sees a change once the poll interval has passed', async () => {
    expect(await page()).toBe('ready first');
    flag = 'second';
    expect([await page(), await page({}, 30_000), service.requests.length]).toEqual(['ready first', 'ready second', 2]);
  });

  test('keeps flags for staleTime, and asks HTTP caches to revalidate', async () => {
    expect(await page({ staleTime: 3_600_000 })).toBe('ready first');
    flag = 'second';
    expect(await page({ staleTime: 3_600_000 })).toBe('ready first');
    expect(service.requests.map(({ headers }) => headers['cache-control'])).toEqual([
      expect.stringMatching(/no-cache|max-age=0/),
    ]);
  });

  test.each([
    { pollInterval: 100 },
    { staleTime: 100 },
    { pollInterval: 100, kind: 'combined' },
    { pollInterval: 100, kind: 'lazy' },
    { kind: 'remote' },
  ])('sees each change with %j, also in requests that overlap', async (options) => {
    service.fault = faults.slow(1, 50);
    const served = new Set<string>();
    for (flag of ['first', 'second', 'third']) {
      await until(async () => {
        const pages = await Promise.all([1, 2, 3, 4].map(() => page(options)));
        for (const text of pages) served.add(text);
        return pages.every((text) => text === `ready ${flag}`);
      });
    }
    expect([...served].sort()).toEqual(['ready first', 'ready second', 'ready third']);
  });

  test.each([
    ['answers 503', faults.reply({ status: 503 })],
    ['hangs', faults.hang],
  ])('is stale and stops asking while the service %s, and then recovers', async (_, fault) => {
    const options = { pollInterval: 0, timeout: 1000 };
    expect(await page(options)).toBe('ready first');
    service.fault = fault;
    for (let count = 0; count < 10; count++) expect(await page(options)).toBe('stale first');
    expect(service.requests.length).toBeLessThan(6);
    [flag, service.fault] = ['second', undefined];
    await until(async () => (await page(options)) === 'ready second');
  });

  test.each(['local', 'remote', 'combined', 'lazy'])('recovers from a first load that hung (%s)', async (kind) => {
    service.fault = faults.hang;
    expect(await page({ kind, timeout: 500 })).toMatch(/^(error|stale)$/);
    service.fault = undefined;
    await until(async () => (await page({ kind, timeout: 500 })) === 'ready first');
  });
});
