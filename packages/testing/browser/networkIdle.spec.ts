import { expect, test as base } from 'halyard-flags/playwright';
import { faultyServer } from '../../../test-support/faultyServer';
import { servePage } from '../../../test-support/page';
import { chunksOf, showing } from '../../backends/test/inPage';

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright wants a pattern here
  async shop({}, use) {
    let theme = 'light';
    const payload = () => ({ features: { theme: { defaultValue: theme } } });
    const server = await faultyServer(() => ({ headers: { 'x-sse-support': 'enabled' }, body: payload() }));
    const backend = `growthbook({ apiHost: '${server.url}', clientKey: 'key', headers: { 'x-token': 'one' } })`;
    const source = showing(`import { growthbook } from 'halyard-flags/growthbook';`, backend, 'theme', {});
    const site = await servePage((await chunksOf(source)).get('/app.js')!);
    function push(next: string) {
      theme = next;
      server.write(`event: features\ndata: ${JSON.stringify(payload())}\n\n`);
    }
    await use({ url: site.url, server, push });
    await Promise.all([server.close(), site.close()]);
  },
});

test('networkidle comes, also after a new frame, and the stream is live', async ({ page, shop }) => {
  await page.goto(shop.url, { waitUntil: 'networkidle' });
  await expect.poll(() => shop.server.streams.size).toBe(1);
  shop.push('dark');
  await expect(page.locator('body')).toHaveText('ready dark');

  await Promise.all([
    page.waitForEvent('framenavigated'),
    page.evaluate(() => document.head.append(Object.assign(document.createElement('iframe'), { srcdoc: 'ad' }))),
  ]);
  await page.waitForLoadState('networkidle');
  await expect.poll(() => shop.server.streams.size).toBe(1);
  expect(shop.server.streamRequests.at(-1)!.headers['x-token']).toBe('one');
});

test('a busy page gets its changes, and is idle once its own requests have ended', async ({ page, shop }) => {
  let finish!: () => void;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  await page.route('**/slow', (route) => finished.then(() => route.fulfill()));
  await page.addInitScript(() => void fetch('/slow'));
  await page.goto(shop.url);
  await expect.poll(() => shop.server.streamRequests.length).toBeGreaterThan(0);
  shop.push('dark');
  await expect(page.locator('body')).toHaveText('ready dark');
  finish();
  await page.waitForLoadState('networkidle');
  expect(await page.evaluate('client.status')).toBe('ready');
});
