import { AxeBuilder } from '@axe-core/playwright';
import { expect, test, type BrowserContext, type Page } from '@playwright/test';
import { cookieStore } from 'halyard-flags';
import { flagFile, startDashboard } from './startDashboard';

// One worker builds the app once, and the tests take turns at its flag file.
test.describe.configure({ mode: 'default' });

let dashboard: Awaited<ReturnType<typeof startDashboard>>;
let messages: string[];

const INVITE = 'Invite a teammate';
const SHARE = 'Share this dashboard';
const NOTICE = flagFile.announcement.defaultValue;

/** Two visitors whom the flag file's hashes put on opposite sides of its rollout and its experiments. */
const visitors = [
  { id: 'visitor-25', chart: 'Bar chart', prompt: INVITE, variant: 'invite', billing: 'Billed monthly' },
  { id: 'visitor-5', chart: 'Area chart', prompt: SHARE, variant: 'share', billing: 'Billed yearly' },
];
const [first, second] = visitors;

const visitAs = (context: BrowserContext, { id }: { id: string }) =>
  context.addCookies([{ name: 'halyard%3Av1%3Aanonymous-id', value: id, url: dashboard.url }]);
const exposures = (page: Page) => page.getByRole('list', { name: 'Exposures' }).getByRole('listitem');
const seen = (page: Page, testId: string) => page.evaluate(`[...seen['${testId}']]`);
const reweighted = (key: string, weights: number[]) => ({
  [key]: { ...flagFile[key], rules: [{ ...flagFile[key].rules[0], weights }] },
});

/** The sticky assignments that the browser's cookies hold for an id. */
async function assignments(context: BrowserContext, id: string) {
  const cookies = (await context.cookies()).map(({ name, value }) => `${name}=${value}`).join('; ');
  return (await cookieStore().forRequest({ cookies }).getAssignments('id', id))?.assignments ?? {};
}

/** Saves the flag file with a new announcement, and waits until the server renders from it. */
async function publish(announcement: string, changes = {}) {
  dashboard.saveFlags({ ...changes, announcement: { defaultValue: announcement } });
  await expect.poll(async () => (await fetch(dashboard.url)).text()).toContain(announcement);
}

/** Waits until the page has hydrated and runs on its own rules, which a push proves. */
async function untilLive(page: Page, changes = {}) {
  const announcement = `Pushed at ${Date.now()}`;
  await publish(announcement, changes);
  await expect(page.getByTestId('announcement')).toHaveText(announcement);
}

test.beforeAll(async () => {
  test.setTimeout(400_000);
  dashboard = await startDashboard();
});

test.afterAll(() => dashboard?.stop());

test.beforeEach(async ({ page }) => {
  await publish(NOTICE);
  messages = [];
  page.on('console', (message) => messages.push(`${message.text()} ${message.location().url}`));
  page.on('pageerror', (error) => messages.push(error.message));
  // Records every text that each marked element has ever had.
  await page.addInitScript(() => {
    const seen: Record<string, Set<string>> = {};
    Object.assign(window, { seen });
    new MutationObserver(() => {
      for (const { dataset, textContent } of document.querySelectorAll<HTMLElement>('[data-testid]')) {
        if (textContent) (seen[dataset.testid!] ??= new Set()).add(textContent);
      }
    }).observe(document, { subtree: true, childList: true, characterData: true });
  });
});

test.afterEach(() => {
  expect([messages, dashboard.serverErrors()]).toEqual([[], '']);
});

test.describe('with JavaScript off', () => {
  test.use({ javaScriptEnabled: false });

  test("the HTML has each visitor's variants", async ({ page, context }) => {
    for (const visitor of visitors) {
      await visitAs(context, visitor);
      await page.goto(dashboard.url);
      await expect(page.getByRole('img', { name: visitor.chart })).toBeVisible();
      await expect(page.getByTestId('invite-prompt')).toHaveText(visitor.prompt);
      await expect(page.getByTestId('announcement')).toHaveText(NOTICE);
      await page.getByRole('link', { name: 'Plans' }).click();
      await expect(page.getByTestId('billing-period')).toContainText(visitor.billing);
    }
  });

  test('the plan gates the page and the API route alike', async ({ page }) => {
    await page.goto(dashboard.url);
    await expect(page.getByRole('link', { name: 'Download CSV' })).toBeHidden();
    expect((await page.request.get(`${dashboard.url}/api/export`)).status()).toBe(403);

    await page.getByRole('link', { name: 'Unlock with Pro' }).click();
    await page.getByRole('button', { name: 'Switch to Pro' }).click();
    await page.getByRole('link', { name: 'Overview' }).click();
    await expect(page.getByRole('link', { name: 'Download CSV' })).toBeVisible();
    await expect(page.getByRole('link', { name: 'Unlock with Business' })).toBeVisible();
    expect(await (await page.request.get(`${dashboard.url}/api/export`)).text()).toContain('month,revenue,orders');
  });
});

test('a first-time visitor sees one variant, with one exposure, and keeps their id', async ({ page, context }) => {
  await page.goto(dashboard.url);
  await untilLive(page);
  const prompt = await page.getByTestId('invite-prompt').textContent();
  expect(await seen(page, 'invite-prompt')).toEqual([prompt]);
  await expect(exposures(page)).toHaveText([`invite-prompt: ${prompt === SHARE ? 'share' : 'invite'}`]);

  const id = (await context.cookies()).find(({ name }) => name.endsWith('anonymous-id'))!.value;
  expect(await assignments(context, id)).toHaveProperty('invite-prompt__0');
});

test("the server's variant wins over the browser's cached flags", async ({ page, context }) => {
  await visitAs(context, second);
  const ended = { 'invite-prompt': { defaultValue: 'invite' } };
  await page.goto(dashboard.url);
  await untilLive(page, ended);
  expect(await page.evaluate(() => JSON.stringify(localStorage))).toContain('Pushed at');
  await page.goto('about:blank');
  await publish(NOTICE);

  await page.goto(dashboard.url);
  await untilLive(page);
  expect(await seen(page, 'invite-prompt')).toEqual([SHARE]);
  expect(await seen(page, 'announcement')).toEqual([NOTICE, await page.getByTestId('announcement').textContent()]);
  await expect(exposures(page)).toHaveText(['invite-prompt: share']);
});

test("the exposure fires when the snapshot is all that the browser's client has", async ({ page, context }) => {
  await visitAs(context, second);
  await page.route(`${dashboard.flagsUrl}/**`, () => {});
  await page.goto(dashboard.url);
  await expect(exposures(page)).toHaveText(['invite-prompt: share']);
  expect(await seen(page, 'invite-prompt')).toEqual([SHARE]);
});

test("a Server Component's exposure fires when it is shown, not when it is prefetched", async ({ page, context }) => {
  await visitAs(context, second);
  const prefetched = page.waitForResponse((response) => response.url().includes('/plans?_rsc'));
  await page.goto(dashboard.url);
  await prefetched;
  await untilLive(page);
  await expect(exposures(page)).toHaveText(['invite-prompt: share']);

  for (const name of ['Plans', 'Overview', 'Plans']) {
    await page.getByRole('link', { name }).click();
    await expect(page.getByRole('heading', { name })).toBeVisible();
  }
  await untilLive(page);
  await expect(exposures(page)).toHaveText(['invite-prompt: share', 'billing-period: yearly']);
});

test('the server keeps an assignment that the browser has stored', async ({ page, context }) => {
  await visitAs(context, first);
  await page.goto(`${dashboard.url}/plans`);
  await expect(exposures(page)).toHaveText(['billing-period: monthly']);
  await untilLive(page, reweighted('billing-period', [0, 1]));
  await page.reload();
  await expect(page.getByTestId('billing-period')).toHaveText('Billed monthly');
  // The page stores the assignment again as it hydrates, which must be over before the cookie goes.
  await expect(exposures(page)).toHaveText(['billing-period: monthly']);

  await context.clearCookies({ name: /^halyard_v2_/ });
  await page.reload();
  await expect(page.getByTestId('billing-period')).toContainText('Billed yearly');
});

test('a new plan reaches Server and Client Components without a reload', async ({ page }) => {
  await page.goto(`${dashboard.url}/plans`);
  await untilLive(page);
  const rules = [{ condition: { plan: 'business' }, force: 'Welcome to Business' }];
  dashboard.saveFlags({ announcement: { defaultValue: 'Try Business', rules } });
  await expect(page.getByTestId('announcement')).toHaveText('Try Business');

  await page.getByRole('button', { name: 'Switch to Business' }).click();
  await expect(page.getByTestId('announcement')).toHaveText('Welcome to Business');
  await page.getByRole('link', { name: 'Overview' }).click();
  await expect(page.getByText('API key rotated')).toBeVisible();
  expect(await seen(page, 'announcement')).toContain(NOTICE);
});

test('a static page that was built without flags loads them in the browser', async ({ page }) => {
  expect(await (await fetch(`${dashboard.url}/notices`)).text()).toContain('Nothing to report.');
  await page.goto(`${dashboard.url}/notices`);
  await expect(page.getByTestId('announcement')).toHaveText(NOTICE);
});

test("a static page comes from the cache in its visitor's variant, and counts them once", async ({ page, context }) => {
  for (const [visitor, headline, variant] of [
    [first, 'Close your books in minutes', 'time'],
    [second, 'Know what your store earns', 'insight'],
  ] as const) {
    await visitAs(context, visitor);
    await page.request.get(`${dashboard.url}/welcome`);
    const response = await page.goto(`${dashboard.url}/welcome`);
    expect(response!.headers()['x-nextjs-cache']).toBe('HIT');
    expect(await response!.text()).not.toContain(visitor.id);
    await expect.poll(() => assignments(context, visitor.id)).toHaveProperty('welcome__0');
    expect(await seen(page, 'welcome-headline')).toEqual([headline]);
    await page.getByRole('link', { name: 'Open the dashboard' }).click();
    await expect(exposures(page)).toHaveText([`welcome: ${variant}`, `invite-prompt: ${visitor.variant}`]);
  }
});

test('the pages are accessible', async ({ page }) => {
  for (const path of ['/', '/plans']) {
    await page.goto(dashboard.url + path);
    await expect(exposures(page)).toHaveCount(1);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  }
});
