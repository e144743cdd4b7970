import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { createClient, localFlags } from 'halyard-flags';
import { mountDevtools } from 'halyard-flags/devtools';
import { button, expectApp, launcher, row, test } from './panel';

const stored = JSON.parse(readFileSync(`${import.meta.dirname}/fixtures/sessionStorage.v1.json`, 'utf8'));
const store = (page, items) => page.evaluate((items) => void Object.assign(sessionStorage, items), items);

test('overrides survive a reload only with the panel, and a badge tells of them', async ({ page }) => {
  await page.goto('/?open');
  await page.getByRole('switch', { name: 'banner' }).click();
  await button(page, 'Close').click();
  await page.goto('/');
  await expectApp(page, { banner: false });
  await expect(page.getByRole('searchbox')).toBeHidden();
  await expect(launcher(page)).toHaveText('Flags 1 override');

  await page.goto('/?plain');
  await expectApp(page, { banner: true });
  await page.goto('/?locked&open');
  await expectApp(page, { banner: true });
  await expect(page.getByRole('switch', { name: 'banner' })).toBeDisabled();
});

test('reads and writes its stored format, and opens over a broken one', async ({ page }) => {
  await page.goto('/?plain');
  await store(page, stored);
  await page.goto('/');
  await expectApp(page, { banner: false, layout: { columns: 1 } });
  await expect(row(page, 'banner')).toContainText('overridden');
  await button(page, 'Close').click();
  await launcher(page).click();
  expect(await page.evaluate(() => ({ ...sessionStorage }))).toEqual(stored);

  for (const broken of ['{"open', 'null', '{"overrides":[7]}']) {
    await store(page, { 'halyard:v1:devtools': broken });
    await page.reload();
    await expect(launcher(page)).toHaveText('Flags');
  }
});

test("unmounting ends the panel's overrides and gives back the app's", async ({ page }) => {
  await page.goto('/?open');
  await page.evaluate(() => client.override('checkout', 'of the app'));
  await page.getByRole('textbox', { name: 'checkout' }).fill('of the panel');
  await page.getByRole('switch', { name: 'banner' }).click();
  await expectApp(page, { banner: false, checkout: 'of the panel' });
  await page.evaluate(() => (unmount(), unmount()));
  await expectApp(page, { banner: true, checkout: 'of the app' });
  await expect(page.locator('halyard-devtools')).toHaveCount(0);
});

test('works where storage throws, and beside a second panel', async ({ page }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, 'sessionStorage', {
      get() {
        throw new Error('denied');
      },
    }),
  );
  await page.goto('/?open');
  await page.evaluate(() => void mountDevtools(client, { name: 'admin', position: 'left' }));
  await page.getByRole('switch', { name: 'banner' }).click();
  await expect(launcher(page)).toHaveText(['Flags 1 override', 'Flags: admin 1 override']);
});

test('does nothing on a server, and refuses what is no client', () => {
  const client = createClient({ backend: localFlags({}) });
  expect(mountDevtools(client)()).toBeUndefined();
  expect(() => mountDevtools(client.forContext({}))).toThrow('takes the client that `createClient` returns');
});
