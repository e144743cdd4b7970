import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { signLink } from 'halyard-flags/server';
import { secret, test } from './site';

const stored = JSON.parse(readFileSync(`${import.meta.dirname}/../test/fixtures/links.v1.json`, 'utf8'));
const notice = (page) => page.getByRole('complementary', { name: 'Flag overrides' });
const label = '<img src=x onerror=alert(1)>';

async function expectPage(page, text, { linked }) {
  await expect(page.locator('output')).toHaveText(text);
  await expect(notice(page)).toHaveCount(linked ? 1 : 0);
}

test('a signed link holds after the backend answers, says so, and can be left', async ({ page, baseURL }) => {
  await page.goto(signLink(`${baseURL}/served#top`, { overrides: { label }, secret }));
  await expect(page).toHaveURL('/served#top');
  await page.goto('/served?step=2#top');
  await expectPage(page, label, { linked: true });
  await page.getByText('A link overrides 1 flag').click();
  await expect(notice(page)).toContainText(`label: "${label}"`);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await page.getByRole('button', { name: 'Turn off' }).click();
  await expect(page).toHaveURL('/served?step=2&halyard=off');
  await expectPage(page, 'Buy', { linked: false });
  await page.goBack();
  await expect(page).toHaveURL('/served#top');
  await expectPage(page, 'Buy', { linked: false });
});

test('a link ends in an open page when it expires', async ({ page }) => {
  await page.goto('/served');
  const shown = await page.evaluate(
    async (overrides) => {
      await pageClient(options, { ...pageFlags, link: { overrides, expires: Date.now() + 300 } });
      return client.getValue('label', '');
    },
    { label },
  );
  expect(shown).toBe(label);
  await expectPage(page, 'Buy', { linked: false });
});

test("the panel's link works in the tab of an app that accepts links, and nowhere else", async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto('/?panel');
  await expect(page.getByRole('button', { name: 'Copy link' })).toBeHidden();
  await page.getByRole('textbox', { name: 'label' }).fill('Order');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Copy link' }).click();
  await expect(page.getByText('Copied.')).toBeVisible();
  const token = new URL(await page.evaluate(() => navigator.clipboard.readText())).searchParams.get('halyard');

  const colleague = await context.newPage();
  const signed = new URL(signLink(page.url(), { overrides: { label }, secret })).searchParams.get('halyard');
  for (const path of [
    `/?halyard=${token}`,
    `/?panel&halyard=${token}`,
    `/?accept&locked&halyard=${token}`,
    `/served?halyard=${token}`,
    `/?accept&halyard=${token.slice(0, -1)}`,
    `/?accept&halyard=${signed}`,
  ]) {
    await colleague.goto(path);
    await expectPage(colleague, 'Buy', { linked: false });
  }
  await colleague.goto(`/?accept&halyard=${token}`);
  await expect(colleague).toHaveURL('/?accept');
  await colleague.goto('/other?accept');
  await colleague.evaluate(() => void acceptLinks(client));
  await expectPage(colleague, 'Order', { linked: true });
  await colleague.getByRole('button', { name: 'Turn off' }).click();
  await expectPage(colleague, 'Buy', { linked: false });
  expect(await colleague.evaluate(() => sessionStorage.getItem('halyard:v1:link'))).toBeNull();
});

test('the panel says when overrides do not fit a link', async ({ page }) => {
  await page.goto('/?panel');
  await page.evaluate(() => client.override('label', 'x'.repeat(3000)));
  await page.getByRole('button', { name: 'Copy link' }).click();
  await expect(page.getByText('a link holds 3000')).toBeVisible();
});

test("a link that a tab has stored opens, below the app's own overrides", async ({ page }) => {
  await page.goto('/');
  const values = await page.evaluate((token) => {
    sessionStorage.setItem('halyard:v1:link', token);
    client.override('banner', false);
    acceptLinks(client);
    return [client.isOn('banner'), client.getValue('checkout', '')];
  }, stored.tokens[1]);
  expect(values).toEqual([false, stored.link.overrides.checkout]);
});
