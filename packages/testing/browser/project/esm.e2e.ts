import { test as base, expect as baseExpect, mergeExpects, mergeTests } from '@playwright/test';
import { expect as flagExpect, test as flagTest, forEachVariant } from 'halyard-flags/playwright';

const ownTest = base.extend({
  output: async ({ page }, use) => {
    await page.goto('/');
    await use(page.locator('output'));
  },
});
const test = mergeTests(flagTest, ownTest);
const expect = mergeExpects(baseExpect, flagExpect);

test.use({ featureFlags: { theme: 'file' } });

test('layers', async ({ output, flags }) => {
  await expect(output).toHaveAttribute('data-first', 'initializing [true,"file",1]');
  await flags.set({ banner: false, limit: undefined });
  await expect(output).toHaveText('ready [false,"file",10]');
  await flags.holdStatus('error');
  await expect(output).toHaveText('error [false,"file",-1]');
});

forEachVariant({ theme: ['dark', ''], banner: [false] }, ({ theme }) => {
  test('variant', ({ output }) => expect(output).toHaveText(`ready [false,"${theme}",1]`));
});

test('rules', async ({ page, flags }) => {
  await flags.serveRules({ features: { banner: { defaultValue: false }, elsewhere: {} }, savedGroups: { us: ['u1'] } });
  await page.goto('/');
  const experiment = {
    key: 'inline',
    variations: ['a', 'b'],
    weights: [0, 1],
    condition: { id: { $inGroup: 'us' } },
    parentConditions: [{ id: 'banner', condition: { value: false } }],
  };
  await page.evaluate((experiment) => runExperiment(client, experiment), experiment);
  await expect(page).toHaveExposure('inline', { value: 'b' });
});

test('typo', async ({ output, flags }) => {
  await flags.set({ baner: true, gate: false, checkout: 'new', limit: undefined });
  await expect(output).toHaveText('ready [true,"file",-1]');
});

test('failure', async ({ page, output }) => {
  await expect(output).toContainText('ready');
  await page.evaluate(() => client.getValue('checkout', ''));
  await expect(page).toHaveEvaluatedFlag('theme', 'dark', { timeout: 100 });
});
