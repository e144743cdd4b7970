import AxeBuilder from '@axe-core/playwright';
import { expect, test as base } from '@playwright/test';
import { workbench } from '../test/halyard';

const FLAGS = `# The shop
payments:
  category: ops
  defaultValue: true # the kill switch

navigation:
  description: <img src=x> stays text
  defaultValue: false
  rules:
    - { condition: { plan: pro }, force: true }
    - { force: true, coverage: 0 }

banner: { defaultValue: Sale, owner: marketing, expires: 2001-01-01 }
`;

const test = base.extend({
  bench: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const bench = workbench();
      await use(bench);
      bench.close();
    },
    { scope: 'worker' },
  ],
  app: async ({ bench, page }, use) => {
    const app = bench.project({ 'flags.yaml': FLAGS });
    const server = await app.serve('flags.yaml');
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(server.url);
    await expect(page.getByRole('article')).toHaveCount(3);
    await use({ ...app, ...server });
    await server.stop();
    expect(errors).toEqual([]);
  },
});

const card = (page, name) => page.getByRole('article', { name });
const payments = (page) => page.getByRole('switch', { name: 'payments' });

test('switches a flag and moves a rollout, by mouse and keyboard', async ({ page, app }) => {
  await payments(page).click();
  const slider = page.getByRole('slider');
  for (let step = 0; step < 3; step++) await slider.press('ArrowRight');
  const edited = (coverage) => FLAGS.replace('true #', 'false #').replace('coverage: 0', `coverage: ${coverage}`);
  await expect.poll(() => app.read('flags.yaml')).toBe(edited(0.03));
  await expect(page.getByText('Saved navigation')).toBeVisible();
  await expect(slider).toBeFocused();

  await page.getByRole('spinbutton').fill('12.5');
  await page.keyboard.press('Enter');
  await expect.poll(() => app.read('flags.yaml')).toBe(edited(0.125));
  const { features } = await (await fetch(`${app.url}/api/features/any`)).json();
  expect([features.payments.defaultValue, features.navigation.rules[1].coverage]).toEqual([false, 0.125]);
});

test("previews a user's values, searches, and lists the flags that are due", async ({ page, app }) => {
  const preview = card(page, 'navigation').locator('.preview');
  await expect(preview).toContainText('false');
  await page.getByLabel('Context').fill('{ "plan": ');
  await expect(page.getByText('This is not JSON yet')).toBeVisible();
  await page.getByLabel('Context').fill('{ "plan": "pro" }');
  await expect(preview).toContainText(/true.*rule 1: the condition matches/);

  await page.getByRole('searchbox').fill('stays');
  await expect(page.getByRole('article')).toHaveText([/<img src=x> stays text/]);
  await page.getByRole('searchbox').clear();
  await page.getByRole('radio', { name: 'Due for removal 1' }).check();
  await expect(page.getByRole('article')).toHaveText([/banner.*expired on 2001-01-01/]);
  expect(app.read('flags.yaml')).toBe(FLAGS);
});

test("follows an editor's saves, and says when one is broken or the server is gone", async ({ page, app }) => {
  app.replace('flags.yaml', `${FLAGS}added: [`);
  await expect(page.getByRole('alert').filter({ hasText: /not being served.*flags\.yaml:14:/s })).toBeVisible();
  await expect(payments(page)).toBeDisabled();
  app.replace('flags.yaml', `${FLAGS}added: true\n`);
  await expect(page.getByRole('switch', { name: 'added' })).toBeChecked();
  await expect(payments(page)).toBeEnabled();

  await app.stop();
  await expect(page.getByText('Reconnecting…')).toBeVisible();
  await payments(page).click();
  await expect(page.getByRole('alert').filter({ hasText: 'The server does not answer' })).toBeVisible();
  await expect(payments(page)).toBeChecked();
});

test("an editor's save wins over an edit that is under way, and the edit can be made again", async ({ page, app }) => {
  const mine = `${FLAGS}# mine\n`;
  await page.route('**/edit', (route) => (app.replace('flags.yaml', mine), route.continue()), { times: 1 });
  await payments(page).click();
  await expect(page.getByText('your edit was not saved')).toBeVisible();
  await expect(payments(page)).toBeChecked();
  expect(app.read('flags.yaml')).toBe(mine);

  app.replace('flags.yaml', `${mine}added: 1\n`);
  await expect(card(page, 'added')).toBeVisible();
  await payments(page).click();
  await expect.poll(() => app.read('flags.yaml')).toBe(`${mine.replace('true #', 'false #')}added: 1\n`);
});

test('has no accessibility faults, light and wide or dark and narrow', async ({ page, app }) => {
  const faults = async () => (await new AxeBuilder({ page }).analyze()).violations;
  await expect(card(page, 'banner')).toContainText('This user gets');
  expect(await faults()).toEqual([]);

  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 340, height: 900 });
  app.replace('flags.yaml', '[');
  await expect(payments(page)).toBeDisabled();
  expect(await faults()).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
});

test('shows and edits one environment at a time', async ({ page, app }) => {
  const flags = (more = '') => `environments: [staging, production]
features:
  payments:
    defaultValue: false
    environments:
      staging: { defaultValue: true }
${more}`;
  app.replace('flags.yaml', flags());
  await expect(card(page, 'payments')).toContainText('differs in production');
  await expect(payments(page)).toBeChecked();

  await page.getByRole('radio', { name: 'staging' }).press('ArrowRight');
  await expect(page.getByText('changes only production. This server gives your apps staging.')).toBeVisible();
  await expect(page.getByRole('radio', { name: 'production' })).toBeFocused();
  await expect(card(page, 'payments').locator('output')).toHaveText('false');
  await page.reload();
  await expect(payments(page)).not.toBeChecked();
  await payments(page).click();
  await expect.poll(() => app.read('flags.yaml')).toBe(flags('      production:\n        defaultValue: true\n'));
  await expect(card(page, 'payments')).not.toContainText('differs');

  await page.setViewportSize({ width: 340, height: 900 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await page.goto(`${app.url}/?env=qa`);
  await expect(page.getByText('The file has no environment "qa".')).toBeVisible();
});
