import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { button, expectApp, launcher, row, showTab, test } from './panel';

test("works by keyboard alone, and keeps its keys from the app's shortcuts", async ({ page }) => {
  await page.goto('/');
  await page.evaluate(() => addEventListener('keydown', ({ key }) => key !== 'Tab' && (document.title = key)));
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'Enter');
  await expect(page.getByRole('searchbox')).toBeFocused();
  await page.keyboard.type('bann');
  await press('Tab', 'Tab', 'Space');
  await expectApp(page, { banner: false });
  await press('Shift+Tab', 'Enter');
  await expectApp(page, { banner: true });
  await expect(page.getByRole('switch', { name: 'banner' })).toBeFocused();

  await press('Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'ArrowLeft');
  await expect(page.getByRole('tab', { name: 'Activity', selected: true })).toBeFocused();
  await press('Escape');
  await expect(launcher(page)).toBeFocused();
  await expect(launcher(page)).toHaveAttribute('aria-expanded', 'false');
  await expect(page).toHaveTitle('Test page');
});

for (const [colorScheme, background] of [
  ['light', 'rgb(255, 255, 255)'],
  ['dark', 'rgb(23, 26, 33)'],
]) {
  test.describe(`in ${colorScheme} mode`, () => {
    // axe itself would violate the page's policy.
    test.use({ colorScheme, bypassCSP: true });

    test('every view passes axe', async ({ page }) => {
      const audit = async () =>
        expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
      await page.goto('/?open&failing');
      await expect(launcher(page)).toHaveCSS('background-color', background);
      await showTab(page, 'Context');
      await audit();
      await page.evaluate(() => client.setContext({ id: 'u1' }));
      await showTab(page, 'Activity');
      await audit();
      await showTab(page, 'Flags');
      await button(page, 'Set checkout to classic').click();
      await row(page, 'layout').locator('summary').click();
      await page.getByRole('textbox', { name: 'layout' }).fill('{');
      await button(page, 'Apply layout').click();
      await audit();
    });
  });
}
