import { test as base } from '@playwright/test';
import { expect, setFlags, test } from 'halyard-flags/playwright';

test('commonjs', async ({ page, flags }) => {
  expect(require.resolve('halyard-flags/playwright')).toMatch(/\.cjs$/);
  await flags.set({ theme: 'cjs' });
  await page.goto('/');
  await expect(page).toHaveEvaluatedFlag('theme', 'cjs');
});

base('plain failure', async ({ page }) => {
  await setFlags(page, { thme: 'dark' });
  await page.goto('/');
  await expect(page).toHaveEvaluatedFlag('theme', 'light');
  await expect(page).toHaveExposure('none', { timeout: 100 });
});
