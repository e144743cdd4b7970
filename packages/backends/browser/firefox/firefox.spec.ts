// What differs between browsers' engines, in Firefox.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { buildShops, flagFile, startShops } from '../../../../scripts/shops.mjs';
import { faultyServer } from '../../../../test-support/faultyServer';
import { bundle, servePage } from '../../../../test-support/page';
import { encrypt, KEY } from '../../test/growthbook/encrypt';
import { test } from './fixture';

const payloadOf = (text: string, winner = 1) => ({
  features: {
    text: { defaultValue: text },
    cta: { rules: [{ key: 'trial', variations: ['a', 'b'], weights: [1 - winner, winner] }] },
  },
});

test.describe('Firefox', { tag: '@matrix' }, () => {
  test.describe.configure({ mode: 'default' });
  let site, server, payload;

  test.beforeAll(async () => void (site = await servePage(await bundle(`${import.meta.dirname}/app.ts`))));
  test.afterAll(() => site.close());
  test.beforeEach(async () => {
    payload = payloadOf('first');
    server = await faultyServer(() => ({ headers: { 'x-sse-support': 'enabled' }, body: payload }));
  });
  test.afterEach(() => server.close());

  /** Makes the page's client, and gives its status before any reply. */
  const connect = (page, { cookies = false, ...options } = {}) =>
    page.evaluate(
      (options, cookies) => {
        const stickyBuckets = !cookies || ourCookieStore();
        const id = anonymousId({ storage: stickyBuckets });
        window.client = createClient({
          backend: growthbook(options),
          context: { id },
          stickyBuckets,
          experiments: { forceByQuery: true },
        });
        return client.status;
      },
      { apiHost: server.url, clientKey: 'key', pollInterval: 0, ...options },
      cookies,
    );
  const expectValue = (page, key: string, value: unknown) =>
    expect.poll(() => page.evaluate((key) => client.getValue(key, null), key)).toBe(value);
  const expectStreams = (count: number) => expect.poll(() => server.streams.size, { timeout: 20_000 }).toBe(count);
  const eventOf = (next) => `event: features\ndata: ${JSON.stringify((payload = next))}\n\n`;

  test('follows the stream through a character that is split, and catches up after losing it', async ({ openTab }) => {
    const page = await openTab(site.url);
    await connect(page);
    await expectStreams(1);
    for (const byte of Buffer.from(eventOf(payloadOf('⚓ pushed')))) server.write(Uint8Array.of(byte));
    await expectValue(page, 'text', '⚓ pushed');
    payload = payloadOf('missed');
    server.endStreams();
    await expectValue(page, 'text', 'missed');
    await expectStreams(1);
  });

  test('shares one stream among tabs, and hands it on when its tab closes', async ({ openTab }) => {
    const tabs = [];
    for (let count = 0; count < 3; count++) {
      tabs.push(await openTab(site.url));
      await connect(tabs.at(-1));
      await expectValue(tabs.at(-1), 'text', 'first');
      await expectStreams(1);
    }
    server.write(eventOf(payloadOf('to all')));
    for (const tab of tabs) await expectValue(tab, 'text', 'to all');
    expect(server.streamRequests).toHaveLength(1);
    await tabs.shift().close();
    await expect.poll(() => server.streamRequests.length, { timeout: 20_000 }).toBe(2);
    await expectStreams(1);
    server.write(eventOf(payloadOf('to the rest')));
    for (const tab of tabs) await expectValue(tab, 'text', 'to the rest');
  });

  for (const cookies of [false, true]) {
    test(`keeps the flags, and in ${cookies ? 'cookies' : 'localStorage'} the id and the variation`, async ({
      openTab,
    }) => {
      const page = await openTab(site.url);
      await connect(page, { cookies });
      await expectValue(page, 'cta', 'b');
      expect(await page.evaluate(() => document.cookie.includes('halyard_v2_'))).toBe(cookies);
      payload = payloadOf('reweighted', 0);
      await page.reload();
      expect(await connect(page, { cookies })).toBe('stale');
      await expectValue(page, 'text', 'reweighted');
      await expectValue(page, 'cta', 'b');
    });
  }

  test('decrypts a payload', async ({ openTab }) => {
    payload = { features: {}, encryptedFeatures: encrypt(payloadOf('secret').features) };
    const page = await openTab(site.url);
    await connect(page, { decryptionKey: KEY });
    await expectValue(page, 'text', 'secret');
  });

  test('follows the address', async ({ openTab }) => {
    const page = await openTab(site.url);
    await connect(page);
    await expectValue(page, 'cta', 'b');
    expect(await page.evaluate(() => (history.pushState(null, '', '?trial=0'), client.getValue('cta', '')))).toBe('a');
    await page.evaluate(() => history.back());
    await expectValue(page, 'cta', 'b');
  });

  test('overrides a flag from the panel, through a reload', async ({ openTab }, testInfo) => {
    const page = await openTab(site.url);
    const mount = () =>
      page.evaluate(() => {
        window.client = createClient({ backend: localFlags({ banner: true, theme: 'dark' }) });
        mountDevtools(client, { open: true });
      });
    await mount();
    await (await page.waitForSelector('halyard-devtools >>> [role=switch]')).click();
    await expectValue(page, 'banner', false);
    await page.screenshot({ path: testInfo.outputPath('panel.png') });
    await page.reload();
    await mount();
    await expectValue(page, 'banner', false);
  });

  test('shows the React shop, which follows a save', async ({ openTab }, testInfo) => {
    test.setTimeout(600_000);
    buildShops();
    const file = testInfo.outputPath('flags.yaml');
    copyFileSync(flagFile, file);
    const { urls, stop } = await startShops({ file });
    try {
      const page = await openTab(urls.react);
      const text = () => page.evaluate(() => document.body.innerText);
      await expect.poll(text).toMatch(/dinghy saw\s+express/);
      writeFileSync(file, readFileSync(file, 'utf8').replace('Gear for the long way round', 'Fair winds'));
      await expect.poll(text).toContain('Fair winds');
      await page.screenshot({ path: testInfo.outputPath('shop.png') });
    } finally {
      await stop();
    }
  });
});
