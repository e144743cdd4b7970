import {
  clearFlags,
  expect,
  getEvaluatedFlags,
  getExposures,
  holdStatus,
  serveRules,
  setFlags,
  test as base,
} from 'halyard-flags/playwright';
import { startSite } from './site';

const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright wants a pattern here
    async ({}, use) => {
      const site = await startSite();
      await use(site);
      await site.close();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ site }, use) => use(site.url),
});

const output = (page) => page.locator('output');
const failure = (assertion) =>
  assertion.then(
    () => 'passed',
    (error) => error.message,
  );

test.describe('overrides', () => {
  test.use({ featureFlags: { banner: false, theme: '', limit: 0 } });

  test('hold in the first read while the backend hangs, and through a context change', async ({ page }) => {
    await page.goto('/?key=down');
    await expect(output(page)).toHaveAttribute('data-first', 'initializing [false,"",0]');
    await page.evaluate(() => void client.setContext({ id: 'u2' }));
    await expect(output(page)).toHaveText('initializing [false,"",0]');
  });

  test('flip and clear with no reload, and the latest hold after a reload and in a new tab', async ({
    page,
    context,
    flags,
  }) => {
    await page.goto('/');
    await expect(output(page)).toHaveText('ready [false,"",0]');
    await Promise.all(['a', 'b', 'dark'].map((theme) => flags.set({ theme })));
    await flags.clear(['limit']);
    expect(await output(page).textContent()).toBe('ready [false,"dark",10]');

    await page.reload();
    const tab = await context.newPage();
    await tab.goto('/other');
    for (const one of [page, tab])
      await expect(output(one)).toHaveAttribute('data-first', 'initializing [false,"dark",-1]');
    await flags.clear();
    for (const one of [page, tab]) await expect(output(one)).toHaveText('ready [true,"light",10]');
  });

  test('reach frames, several clients, and a client that comes later', async ({ page, flags }) => {
    await page.goto('/frames?later');
    await flags.set({ theme: 'dark' });
    await page.evaluate(() => (show(), show()));
    await expect(output(page).first()).toHaveAttribute('data-first', 'initializing [false,"dark",0]');
    await flags.set({ limit: 3 });
    await expect(output(page)).toHaveText(['ready [false,"dark",3]', 'ready [false,"dark",3]']);
    await expect(output(page.frameLocator('iframe >> nth=0'))).toHaveText('ready [false,"dark",3]');
  });
});

test("join the page's own __TEST_FEATURES__, and leave the app's overrides alone", async ({ page, flags }) => {
  await flags.set({ theme: 'ours' });
  await page.addInitScript(() => (window.__TEST_FEATURES__ = { theme: 'theirs', limit: 7 }));
  await page.goto('/');
  await expect(output(page)).toHaveAttribute('data-first', 'initializing [true,"ours",7]');
  await page.evaluate(() => client.override('banner', false));
  await flags.clear();
  await expect(output(page)).toHaveText('ready [false,"light",10]');
  await page.reload();
  await expect(output(page)).toHaveText('ready [true,"light",10]');
});

test('keys and values stay data', async ({ page, flags }) => {
  const odd = '</script>"\'`${1}\u2028é;';
  await flags.set({ ['__proto__']: { a: 1 }, theme: odd });
  await page.goto('/');
  expect(await page.evaluate(() => client.getValue('__proto__', {}))).toEqual({ a: 1 });
  await expect(page).toHaveEvaluatedFlag('theme', odd);
  expect(await (await page.request.get('/server')).text()).toBe(odd);
});

test.describe('rules', () => {
  const theme = (force) => ({ defaultValue: 'light', rules: [{ condition: { plan: 'pro' }, force }] });

  for (const query of ['key=down', 'key=down&remote']) {
    test(`replace the backend from the start (${query})`, async ({ page, flags }) => {
      const asked = [];
      page.on('request', (request) => request.url().includes('/api/') && asked.push(request.url()));
      await flags.serveRules({ features: { theme: theme('gold') } });
      await page.goto(`/?${query}`);
      await expect(output(page)).toHaveAttribute('data-first', 'ready [true,"gold",-1]');
      await flags.serveRules({ theme: theme('silver'), limit: 2 });
      await expect(output(page)).toHaveText('ready [true,"silver",2]');
      expect(asked).toEqual([]);
    });

    test(`replace a running backend (${query})`, async ({ page, flags }) => {
      await page.goto(`/?${query}`);
      await flags.serveRules({ theme: theme('gold') });
      await expect(output(page)).toHaveText('ready [true,"gold",-1]');
      await page.evaluate(() => client.setContext({ plan: 'free' }));
      await expect(output(page)).toHaveText('ready [true,"light",-1]');
    });
  }
});

test('a status holds across reloads, with its reads', async ({ page, flags }) => {
  await flags.holdStatus('initializing');
  await Promise.all([page.waitForResponse('**/api/features/up'), page.goto('/')]);
  await expect(output(page)).toHaveText('initializing [true,"none",-1]');
  await flags.holdStatus('ready');
  await expect(output(page)).toHaveText('ready [true,"light",10]');
  await flags.holdStatus('reconciling');
  await expect(output(page)).toHaveText('reconciling [true,"light",10]');
  await flags.holdStatus('error');
  await page.reload();
  await expect(output(page)).toHaveAttribute('data-first', 'error [true,"none",-1]');
});

test('reads and exposures add up over navigations, for a page or its context', async ({ page, context, flags }) => {
  await page.goto('/');
  await expect(page).not.toHaveEvaluatedFlag('checkout');
  await expect(page).not.toHaveExposure('checkout-test');
  await page.evaluate(
    () => void client.ready().then(() => (client.getValue('checkout', ''), (location.href = '/next'))),
  );
  await expect(page).toHaveExposure('checkout-test', { variation: '1', value: 'new', count: 1 });
  await page.waitForURL('/next');
  await expect(page).toHaveEvaluatedFlag('checkout', expect.stringMatching(/^n/));
  expect((await flags.evaluated()).checkout).toMatchObject({ value: 'new', source: 'experiment' });
  expect(await flags.exposures()).toMatchObject([{ experiment: { key: 'checkout-test' }, context: { id: 'u1' } }]);

  await flags.set({ checkout: 'old' });
  const tab = await context.newPage();
  await tab.goto('/');
  await tab.evaluate(() => client.ready().then(() => client.getValue('checkout', '')));
  expect((await getEvaluatedFlags(tab)).checkout.source).toBe('override');
  expect(await getExposures(tab)).toEqual([]);
  await expect(context).toHaveExposure('checkout-test', { count: 1 });
});

test('a failed assertion says what it found', async ({ page }) => {
  const timeout = 200;
  await page.goto('/?locked');
  expect(await failure(expect(page).not.toHaveExposure('any', { timeout }))).toContain('`overrides: false`');
  await page.goto('/');
  await expect(page).toHaveEvaluatedFlag('theme', 'light');
  await page.evaluate(() => client.getValue('checkout', ''));
  await expect(page).toHaveExposure('checkout-test');
  expect(await failure(expect(page).toHaveEvaluatedFlag('theme', 'dark', { timeout }))).toContain(
    "Expected: a read of theme = 'dark'\nReceived: theme = 'light' (defaultValue)",
  );
  expect(await failure(expect(page).not.toHaveEvaluatedFlag('theme', undefined, { timeout }))).toContain('not a read');
  for (const wanted of [{ variation: '0' }, { value: 'old' }, { count: 2 }]) {
    expect(await failure(expect(page).toHaveExposure('checkout-test', { ...wanted, timeout }))).toContain(
      "Received: checkout-test { variation: '1', value: 'new' }",
    );
  }
});

test('the cookie follows the overrides, for a server that opts in', async ({ page, context, flags }) => {
  const served = async (path) => (await page.goto(path)).text();
  await flags.set({ theme: 'dark' });
  expect([await served('/server'), await served('/plain')]).toEqual(['dark', 'light']);
  await page.goto('/');
  await flags.set({ theme: 'blue' }, { url: 'https://staging.example/shop' });
  expect(await context.cookies('https://staging.example')).toMatchObject([
    { name: 'halyard_overrides_v1', value: '%7B%22theme%22%3A%22blue%22%7D' },
  ]);
  expect(await served('/server')).toBe('blue');
  await flags.clear();
  expect(await served('/server')).toBe('light');
  expect(await context.cookies()).toEqual([]);
});

test('the plain functions work on a context of your own, and on no other', async ({ browser, page, site }) => {
  const context = await browser.newContext();
  const own = await context.newPage();
  await own.goto(site.url);
  await expect(getExposures(own)).rejects.toThrow('was loaded before the first flag helper ran');
  await own.goto('about:blank');
  await setFlags(own, { theme: 'dark' });
  await serveRules(context, { limit: 5 });
  await holdStatus(own, 'stale');
  await Promise.all([own.goto(site.url), page.goto('/')]);
  await expect(output(own)).toHaveText('stale [true,"dark",5]');
  await expect(output(page)).toHaveText('ready [true,"light",10]');
  await clearFlags(context);
  await expect(output(own)).toHaveText('stale [true,"none",5]');
  await context.close();
});

test('bad input is refused with its cause', async ({ page, flags }) => {
  const cycle = {};
  cycle.self = cycle;
  await expect(flags.set('banner')).rejects.toThrow('must be an object with flag keys');
  await expect(flags.set({ limit: NaN })).rejects.toThrow('The value of "limit" must be JSON: found NaN');
  await expect(flags.set({ theme: { at: new Date() } })).rejects.toThrow('found Date at "at"');
  await expect(flags.set({ theme: cycle })).rejects.toThrow('circular');
  await expect(flags.set({}, { url: '/shop' })).rejects.toThrow('whole address');
  await expect(flags.clear('banner')).rejects.toThrow('must be an array');
  await expect(flags.serveRules({ features: [] })).rejects.toThrow('features');
  await expect(flags.holdStatus('loading')).rejects.toThrow('"loading" is no status');
  await expect(setFlags(page.locator('body'), {})).rejects.toThrow('page or browser context');
});
