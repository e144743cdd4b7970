import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, forEachVariant } from 'halyard-flags/playwright';
import { root } from '../../scripts/run.mjs';
import { buildShops } from '../../scripts/shops.mjs';
import { listen } from '../../test-support/listen';
import { test } from './fixture';
import { recordScreens } from './recordScreens';

// In one worker, so that the shops are built once.
test.describe.configure({ mode: 'default' });
test.beforeAll(() => {
  test.setTimeout(600_000);
  buildShops();
});

const LABELS = { classic: 'Go to checkout', express: 'Express checkout' };

const status = (page: Page) => page.getByLabel('Flag status');
const banner = (page: Page) => page.getByText('Free shipping to any harbour');
const deal = (page: Page) => page.getByRole('heading', { name: 'Pro deal' });
const heading = (page: Page) => page.locator('.catalog h1');
const checkout = (page: Page) => page.locator('button.checkout');
const paused = (page: Page) => page.getByText('Checkout is paused');
const exposureLog = (page: Page) => page.locator('.exposures li');
const switchTo = (page: Page, customer: string) => page.getByRole('radio', { name: customer }).check();

test('each customer gets their own shop, and one exposure', async ({ shops }) => {
  await shops.open();
  await shops.each(async (page) => {
    await expect(status(page)).toHaveText('ready');
    await expect(heading(page)).toHaveText('Gear for the long way round');
    await expect(checkout(page)).toHaveText(LABELS.express);
    await expect(banner(page).or(deal(page))).toHaveCount(0);

    await switchTo(page, 'sloop');
    await expect(banner(page)).toBeVisible();
    await expect(deal(page)).toBeHidden();

    await switchTo(page, 'ketch');
    await expect(deal(page)).toBeVisible();
    await expect(checkout(page)).toHaveText(LABELS.classic);

    await switchTo(page, 'dinghy');
    await expect(checkout(page)).toHaveText(LABELS.express);
    await expect(page).toHaveExposure('checkout', { count: 3 });
    await expect(exposureLog(page)).toHaveText([/dinghy saw express/, /sloop saw express/, /ketch saw classic/]);
  });
  expect(shops.messages).toEqual([]);
});

for (const backend of ['local', 'remote']) {
  test(`on ?backend=${backend}, a sign-in survives a reload, and the guarded page follows it`, async ({ shops }) => {
    const title = (page: Page) => page.getByRole('heading', { level: 1 });
    const openDesk = (page: Page) => page.getByRole('link', { name: 'Trade desk' }).click();
    await shops.open(`?backend=${backend}`);
    await shops.each(async (page) => {
      await openDesk(page);
      await expect(title(page)).toHaveText('The trade desk is closed to you');
      await switchTo(page, 'ketch');
      await openDesk(page);
      await expect(title(page)).toHaveText('Trade desk');
      await page.reload();
      await expect(title(page)).toHaveText('Trade desk');
      await expect(page.getByRole('radio', { name: 'ketch' })).toBeChecked();

      await switchTo(page, 'guest');
      await expect(title(page)).toHaveText('The trade desk is closed to you');
      await page.reload();
      await expect(page.getByRole('radio', { name: 'guest' })).toBeChecked();
      await expect(exposureLog(page)).toHaveText([/^\s*[0-9a-f]{32} saw/]);
      await switchTo(page, 'ketch');
      await openDesk(page);
      await expect(title(page)).toHaveText('Trade desk');
    });

    shops.save({ 'trade_desk.rules.0.force': false });
    await shops.each((page) => expect(title(page)).toHaveText('The trade desk is closed to you'));
    expect(shops.messages).toEqual([]);
  });
}

test('saving the flag file changes all three, with no reload', async ({ shops }) => {
  await shops.open();
  await shops.each(async (page) => {
    await expect(checkout(page)).toBeVisible();
    await page.getByRole('button', { name: 'Add Life ring' }).click();
  });

  shops.save({
    'checkout_enabled.defaultValue': false,
    'free_shipping.rules.0.coverage': 1,
    'pro_deals.rules.0.condition.plan': 'free',
    'catalog.defaultValue': { heading: '<b>Winter</b> sale', columns: 2, cheapestFirst: true },
  });
  await shops.each(async (page) => {
    await expect(paused(page)).toBeVisible();
    await expect(checkout(page)).toBeHidden();
    await expect(banner(page)).toBeVisible();
    await expect(deal(page)).toBeVisible();
    await expect(heading(page)).toHaveText('<b>Winter</b> sale');
    await expect(page.locator('.catalog ul')).toHaveCSS('grid-template-columns', /^\S+ \S+$/);
    await expect(page.locator('.catalog h2').first()).toHaveText('Dinghy anchor');
  });

  shops.save({ 'checkout_enabled.defaultValue': true });
  await shops.each(async (page) => {
    await expect(checkout(page)).toBeVisible();
    // A reload would have emptied the cart.
    await expect(page.locator('.total')).toHaveText('Total $54');
    await checkout(page).click();
    await expect(page.locator('.total')).toHaveText('Total $0');
    await expect(exposureLog(page)).toHaveCount(1);
  });
  expect(shops.messages).toEqual([]);
});

test('new weights move only the customers who have not seen the checkout', async ({ shops }) => {
  await shops.open();
  await shops.each((page) => expect(exposureLog(page)).toHaveText([/dinghy saw express/]));

  shops.save({ 'checkout_button.rules.0.weights': [1, 0], 'catalog.defaultValue.heading': 'Reweighted' });
  await shops.each(async (page) => {
    await expect(heading(page)).toHaveText('Reweighted');
    await expect(checkout(page)).toHaveText(LABELS.express);
    await switchTo(page, 'sloop');
    await expect(checkout(page)).toHaveText(LABELS.classic);
    await switchTo(page, 'dinghy');
    await page.reload();
    await expect(status(page)).toHaveText('ready');
    await expect(checkout(page)).toHaveText(LABELS.express);
  });
});

test('a returning customer keeps the shop while the flag server is down', async ({ shops }) => {
  await shops.open();
  await shops.each((page) => expect(status(page)).toHaveText('ready'));
  await shops.stopFlagServer();
  await shops.each(async (page) => {
    await page.reload();
    await expect(status(page)).toHaveText('stale');
    await expect(checkout(page)).toHaveText(LABELS.express);
  });
});

for (const [backend, route] of Object.entries({ remote: '**/api/eval/*', ofrep: '**/ofrep/v1/evaluate/flags*' })) {
  test(`on ?backend=${backend}, a customer switch is reconciling`, async ({ context, shops }) => {
    const screens = await recordScreens(context, ['output', '.column > .waiting', '.cart > :last-child']);
    await shops.open(`?backend=${backend}`);
    await shops.each(async (page) => {
      await expect(status(page)).toHaveText('ready');
      let answer!: () => void;
      const answered = new Promise<void>((resolve) => (answer = resolve));
      await page.route(route, (request) => answered.then(() => request.continue()));

      await switchTo(page, 'ketch');
      await expect.poll(() => screens(page)).toContain(`reconciling | Checking your plan… | Loading checkout…`);
      answer();
      await expect(status(page)).toHaveText('ready');
      await expect(deal(page)).toBeVisible();
      await expect(checkout(page)).toHaveText(LABELS.classic);
    });

    shops.save({ 'checkout_enabled.defaultValue': false });
    await shops.each((page) => expect(paused(page)).toBeVisible());
  });
}

test('window.__TEST_FEATURES__ holds from the first render, with the flag server down', async ({ context, shops }) => {
  await context.addInitScript(() => {
    Object.assign(window, { __TEST_FEATURES__: { checkout_enabled: true, checkout_button: 'express' } });
  });
  const screens = await recordScreens(context, ['.cart > :last-child']);
  await shops.stopFlagServer();
  await shops.open();
  await shops.each(async (page) => {
    await expect(status(page)).toHaveText('error');
    await expect(heading(page)).toHaveText('All products');
    expect(await screens(page)).toEqual([LABELS.express]);
    await expect(exposureLog(page)).toHaveCount(0);
  });
});

forEachVariant({ checkout_button: ['classic', 'express'] }, ({ checkout_button }) => {
  test('the kill switch takes the button away', async ({ shops, flags }) => {
    await shops.open();
    await shops.each(async (page) => {
      await expect(status(page)).toHaveText('ready');
      await expect(checkout(page)).toHaveText(LABELS[checkout_button]);
    });
    await flags.set({ checkout_enabled: false });
    await shops.each((page) => expect(paused(page)).toBeVisible());
    expect(await flags.exposures()).toEqual([]);
  });
});

test.describe('while checkout is paused', () => {
  test.use({ featureFlags: { checkout_enabled: false } });

  test('nobody enters its experiment', async ({ shops, flags }) => {
    await shops.open();
    await shops.each(async (page) => {
      await expect(status(page)).toHaveText('ready');
      await expect(page).toHaveEvaluatedFlag('checkout_enabled', false);
      await expect(page).not.toHaveEvaluatedFlag('checkout_button');
    });
    await flags.clear();
    await shops.each((page) => expect(page).toHaveExposure('checkout', { value: 'express', count: 1 }));
  });
});

test('checkout shows neither branch while the flags load', async ({ shops, flags }) => {
  await flags.holdStatus('initializing');
  await shops.open();
  await shops.each(async (page) => {
    await expect(status(page)).toHaveText('initializing');
    await expect(page.getByText('Loading checkout')).toBeVisible();
    await expect(checkout(page).or(paused(page))).toHaveCount(0);
  });
  await flags.holdStatus('ready');
  await shops.each((page) => expect(checkout(page)).toBeVisible());
});

test('the panel overrides a flag', async ({ shops }) => {
  await shops.open();
  await shops.each(async (page) => {
    await expect(checkout(page)).toBeVisible();
    const panel = page.locator('halyard-devtools');
    await panel.getByRole('button', { name: 'Flags' }).click();
    await panel.getByRole('switch', { name: 'checkout_enabled' }).click();
    await expect(paused(page)).toBeVisible();
  });
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 320, height: 640 }, featureFlags: { free_shipping: true, pro_deals: true } });

  test('each shop fits the screen and passes axe', async ({ shops }) => {
    await shops.open();
    await shops.each(async (page) => {
      await expect(exposureLog(page)).toHaveCount(1);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
      expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
    });
  });
});

test('`npm start` steps around a port in use, prints four addresses, and ends them all when interrupted', async () => {
  const other = await listen((_, response) => response.end('another program'));
  const env = { ...process.env, SHOP_PORT: new URL(other.url).port };
  const child = spawn(process.execPath, ['scripts/start.mjs'], { cwd: root, env });
  const ended = once(child, 'close');
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));

  const titleAt = async (url: string) => /<title>(.*?)</.exec(await (await fetch(url)).text())?.[1];
  const addresses = () => printed.match(/http:\S+/g) ?? [];
  try {
    await expect.poll(() => printed, { timeout: 45_000 }).toContain('Ctrl-C');
    expect(await Promise.all(addresses().map(titleAt))).toEqual([
      'Harbour Goods in React',
      'Harbour Goods in Angular',
      'Harbour Goods in Vue',
      expect.stringContaining('Halyard'),
    ]);
    expect(await (await fetch(addresses()[0]!)).text()).toContain(`content="${addresses()[3]}"`);
  } finally {
    child.kill('SIGINT');
    await other.close();
  }
  expect(await ended).toEqual([0, null]);
  for (const url of addresses()) await expect.poll(() => titleAt(url).catch(() => 'closed')).toBe('closed');
});
