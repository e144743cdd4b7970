import { expect, test as base } from '@playwright/test';
import { bundle, servePage } from '../../../test-support/page';

const policy =
  "default-src 'none'; script-src 'self'; img-src data:; require-trusted-types-for 'script'; trusted-types";

/** Serves `app.ts` under a strict CSP, and fails a test whose page logs an error, such as a violation of it. */
export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright wants a pattern here
    async ({}, use) => {
      const site = await servePage(await bundle(`${import.meta.dirname}/app.ts`), {
        body: '<main><h1>Shop</h1><output></output></main>',
        headers: { 'content-security-policy': policy },
      });
      await use(site);
      await site.close();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ site }, use) => use(site.url),
  async page({ page }, use) {
    const errors = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },
});

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const launcher = (page) => page.getByRole('button', { name: /^Flags/ });
export const rows = (page) => page.getByRole('list', { name: 'Flags' }).getByRole('listitem');
export const row = (page, key) => rows(page).filter({ has: page.getByText(key, { exact: true }) });
export const showTab = (page, name) => page.getByRole('tab', { name }).click();

/** Waits until the app shows these values. */
export const expectApp = (page, values) =>
  expect.poll(async () => JSON.parse(await page.locator('output').textContent())).toMatchObject(values);
