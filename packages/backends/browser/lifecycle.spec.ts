import { expect } from '@playwright/test';
import { launchOptions } from '../../../scripts/chromium.mjs';
import { faults } from '../../../test-support/faultyServer';
import { encrypt, KEY } from '../test/growthbook/encrypt';
import { expectFlag, expectStreams, settled, test } from './fixtures';

const { args, ...launch } = launchOptions();
test.use({
  launchOptions: {
    ...launch,
    // A name other than localhost makes a loopback page insecure.
    args: [...args, '--host-resolver-rules=MAP insecure.test 127.0.0.1'],
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  },
});

test('a refresh gets past the HTTP cache, and revalidates by ETag', async ({ service }) => {
  service.headers = { 'cache-control': 'public, max-age=3600, stale-while-revalidate=3600', etag: '"first"' };
  const page = await service.open();
  service.flag = 'second';
  service.headers.etag = '"second"';
  expect(await page.evaluate(() => client.refresh().then(client.keys))).toEqual(['second']);
  service.server.fault = faults.reply({ status: 304 });
  expect(await page.evaluate(() => client.refresh().then(() => client.status))).toBe('ready');
  const tags = service.server.requests.map(({ headers }) => headers['if-none-match']);
  expect(tags).toEqual([undefined, '"first"', '"second"']);
});

test('a returning visitor has flags in the first read', async ({ service }) => {
  const page = await service.open();
  service.flag = 'second';
  await page.reload();
  expect(await page.evaluate(() => atFirst)).toEqual({ status: 'stale', keys: ['first'] });
  await expectFlag([page], 'second');
});

test('coming online catches up, on a new stream, with no wait for a timer', async ({ service, context }) => {
  await context.clock.install();
  const page = await service.open();
  await expectStreams(service, 1);
  await context.clock.pauseAt(Date.now() + 5000);
  await settled(service);
  await context.setOffline(true);
  expect(await page.evaluate(() => client.refresh().then(() => client.status))).toBe('stale');
  service.flag = 'second';
  await context.setOffline(false);
  await expectFlag([page], 'second');
  await expect.poll(() => service.server.streamRequests.map(({ closed }) => closed)).toEqual([true, false]);
});

test('a page enters the back/forward cache, and resumes on its return', async ({ service, context }) => {
  const page = await service.open();
  await expectStreams(service, 1);
  await settled(service);
  // Playwright loses track of a restored page, so the page is asked through the browser's own protocol.
  const devtools = await context.newCDPSession(page);
  const evaluate = async (expression: string) =>
    (await devtools.send('Runtime.evaluate', { expression, returnByValue: true })).result.value;
  await evaluate('window.survivor = true');
  await page.goto(service.addressOf({ options: { streaming: false, clientKey: 'other' } }));
  await expectStreams(service, 0);
  service.flag = 'second';
  await evaluate('history.back()');
  await expect.poll(() => evaluate('[window.survivor, client.keys()]').catch(String)).toEqual([true, ['second']]);
  await expectStreams(service, 1);
});

test('a secure page decrypts, and an insecure one says why it cannot', async ({ service }) => {
  service.server.fault = faults.reply({ body: { features: {}, encryptedFeatures: encrypt({ secret: {} }) } });
  const setup = { options: { decryptionKey: KEY } };
  const page = await service.open(setup);
  await expectFlag([page], 'secret');
  await page.goto(service.addressOf(setup).replace('127.0.0.1', 'insecure.test'));
  await expect.poll(() => page.evaluate(() => client.error?.message)).toContain('secure page');
});
