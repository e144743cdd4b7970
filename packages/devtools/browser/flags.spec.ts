import { expect } from '@playwright/test';
import { button, expectApp, launcher, row, rows, showTab, test } from './panel';

test('shows each value, its reason and rule, and what the page read, with no exposure of its own', async ({ page }) => {
  await page.goto('/');
  await page.evaluate(() => {
    window.heard = [];
    client.on('exposure', ({ experiment }) => heard.push(experiment.key));
  });
  const traces = () => page.evaluate(() => [heard, { ...localStorage }]);
  const before = await traces();
  expect(before[0]).toEqual(['checkout-test']);
  await launcher(page).click();

  const text = { useInnerText: true };
  await expect(row(page, 'pro_lounge')).toHaveText(/read\s+TARGETING_MATCH rule pro-plan/, text);
  await expect(row(page, 'greeting')).toHaveText(/read\s+FLAG_NOT_FOUND/, text);
  await expect(row(page, 'pricing')).toHaveText(/^pricing\s+SPLIT experiment pricing-test · variant\s0/, text);
  await expect(page.getByRole('textbox', { name: 'pricing' })).toHaveValue('monthly');
  await page.getByRole('combobox').selectOption('Read here');
  await expect(rows(page)).toHaveCount(6);
  await page.getByRole('searchbox').fill('FROM ship');
  await expect(rows(page)).toHaveText([/free_shipping_from/]);

  await showTab(page, 'Activity');
  await expect(page.getByRole('list', { name: 'Exposures' }).getByRole('listitem')).toHaveText([/checkout-test.*u1/]);
  expect(await traces()).toEqual(before);
  expect(await page.evaluate(() => document.querySelector('halyard-devtools').shadowRoot.mode)).toBe('open');
});

test('overrides each type with a control that fits, and refuses what is no value', async ({ page }) => {
  await page.goto('/?open');
  await page.getByRole('switch', { name: 'banner' }).click();
  await button(page, 'Set checkout to classic').click();
  const number = page.getByRole('spinbutton');
  await number.fill('');
  await number.press('Enter');
  await expect(number).toHaveValue('50');
  await number.fill('0');
  await page.getByRole('textbox', { name: 'greeting' }).fill('12');
  await row(page, 'layout').locator('summary').click();
  const json = page.getByRole('textbox', { name: 'layout' });
  await json.fill('{ columns: 1 }');
  await button(page, 'Apply layout').click();
  await expect(row(page, 'layout').getByRole('alert')).toContainText('This is no JSON.');
  await json.fill('{ "columns": 1 }');
  await page.evaluate(() => push({ layout: { columns: 4 } }));
  await json.press('Control+Enter');

  const layout = { columns: 1 };
  await expectApp(page, { banner: false, checkout: 'classic', free_shipping_from: 0, greeting: '12', layout });
  await expect(launcher(page)).toHaveText('Flags 5 overrides');
  await button(page, 'Reset banner').click();
  await expectApp(page, { banner: true, layout });
  await button(page, 'Reset 4 overrides').click();
  await expectApp(page, { checkout: 'one-click', free_shipping_from: 50, layout: { columns: 4 } });
  await expect(launcher(page)).toHaveText('Flags');
});

test('edits the context, and restores it', async ({ page }) => {
  await page.goto('/?open');
  await showTab(page, 'Context');
  const editor = page.getByRole('textbox', { name: 'context' });
  await editor.fill('[]');
  await button(page, 'Apply context').click();
  await expect(page.getByRole('alert')).toHaveText('The context must be an object of attributes.');
  await editor.fill('{ "id": "u2" }');
  await button(page, 'Apply context').click();
  await expectApp(page, { pro_lounge: false });
  await button(page, "Restore the app's context").click();
  await expectApp(page, { pro_lounge: true });
  expect(JSON.parse(await editor.inputValue())).toEqual({ id: 'u1', plan: 'pro' });
});

test('follows the status, and clears sticky assignments', async ({ page }) => {
  await page.goto('/?open&failing');
  await showTab(page, 'Activity');
  await page.evaluate(() => client.setContext({ id: 'u1' }));
  const statuses = page.getByRole('list', { name: 'Statuses' }).getByRole('listitem');
  await expect(statuses).toHaveText([/^ready/, /^error.*session has expired/, /^initializing/]);

  await page.evaluate(() => push({ checkout: split('checkout-test', ['classic', 'one-click'], [1, 0]) }));
  await expectApp(page, { checkout: 'one-click' });
  await button(page, 'Clear sticky assignments').click();
  await expectApp(page, { checkout: 'classic' });
  await page.reload();
  await page.evaluate(() => client.setContext({ id: 'u1' }));
  await expectApp(page, { checkout: 'classic' });
});

test('names and values stay text, on screen and in the copied test', async ({ page, context }) => {
  const odd = '<img src=x onerror=alert(1)>"\'`${1}\\';
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto('/?open');
  await page.evaluate((odd) => {
    push({ [odd]: odd, layout: { [odd]: [odd] } });
    client.getValue(odd, '');
    client.override('__proto__', JSON.parse('{ "__proto__": 1 }'));
  }, odd);
  await expect(page.getByRole('textbox', { name: odd })).toHaveValue(odd);
  await expect(row(page, odd)).toBeVisible();
  await expect(page.locator('img')).toHaveCount(0);

  await button(page, 'Copy as Playwright test').click();
  await expect(page.getByText('Copied.')).toBeVisible();
  const [first, ...rest] = (await page.evaluate(() => navigator.clipboard.readText())).split('\n');
  expect(first).toBe('import { test } from "halyard-flags/playwright";');
  const ran = {};
  const declare = (_title, body) => body({ page: { goto: (url) => (ran.url = url) } });
  new Function('test', rest.join('\n'))(Object.assign(declare, { use: (options) => Object.assign(ran, options) }));
  expect(ran.url).toBe(page.url());
  expect(ran.featureFlags).toMatchObject({ checkout: 'one-click', layout: { [odd]: [odd] }, [odd]: odd });
  expect(JSON.stringify(ran.featureFlags)).toContain('"__proto__":{"__proto__":1}');
  expect(Object.keys(ran.featureFlags)).not.toContain('pricing');
});

test('offers the test as selected text where there is no clipboard', async ({ page }) => {
  await page.goto('/?open&failing');
  await page.evaluate(() => delete Navigator.prototype.clipboard);
  await button(page, 'Copy as Playwright test').click();
  const snippet = page.getByRole('textbox', { name: 'Playwright test' });
  await expect(snippet).toBeFocused();
  await expect(snippet).toHaveValue(/await flags.holdStatus\("error"\)/);
});

test('of 2,000 flags it draws a page, and a push touches only the row that changed', async ({ page }) => {
  await page.goto('/?open&more=1993');
  await expect(page.getByText('50 of 2000 flags')).toBeVisible();
  await button(page, 'Show more').click();
  await expect(rows(page)).toHaveCount(100);
  const touched = await page.evaluate(async () => {
    const { shadowRoot } = document.querySelector('halyard-devtools');
    const changes = await new Promise((resolve) => {
      const everything = { subtree: true, childList: true, attributes: true, characterData: true };
      new MutationObserver(resolve).observe(shadowRoot.querySelector('ul'), everything);
      push({ banner: false });
    });
    return [...new Set(changes.map(({ target }) => target.closest('li')?.querySelector('code').textContent))];
  });
  expect(touched).toEqual(['banner']);
  await page.getByRole('searchbox').fill('1992');
  await expect(page.getByRole('spinbutton', { name: 'flag_1992' })).toHaveValue('1992');
});
