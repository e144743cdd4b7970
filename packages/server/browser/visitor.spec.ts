import { expect, test as base, type Page } from '@playwright/test';
import { localFlags, serializeSnapshot } from 'halyard-flags';
import { createFlagServer, fromNode } from 'halyard-flags/server';
import { listen } from '../../../test-support/listen';
import { bundle } from '../../../test-support/page';
import { consent, VISITOR_FLAGS } from './flags';

/** `/served` has a request's flags, `/guarded` reads `door` too, and `/built` is prerendered. With `?data` it is JSON. */
async function startSite(options) {
  const script = await bundle(`${import.meta.dirname}/visitorApp.ts`);
  const exposures = [];
  const failures = [];
  const server = createFlagServer({
    backend: localFlags(VISITOR_FLAGS),
    browserBackend: 'same',
    stickyBuckets: true,
    context: ({ request }) => (/user=ann/.test(request.headers.get('cookie')) ? { id: 'ann' } : null),
    setup: (client) => client.on('exposure', ({ experiment }) => exposures.push(experiment.key)),
    ...options,
  });
  const site = await listen(async (incoming, response) => {
    const { request, responseHeaders } = fromNode(incoming, response);
    const { pathname, searchParams } = new URL(request.url);
    if (pathname === '/app.js') return response.setHeader('content-type', 'text/javascript').end(script);
    if (pathname === '/file') return response.writeHead(405).end();
    if (request.method === 'POST' && failures.length) return response.writeHead(failures.shift()).end();
    const answer = await server.answerVisitor(request);
    if (answer) return response.writeHead(200, [...answer.headers]).end(await answer.text());

    const flags = await (pathname === '/built' ? server.prerender() : server.forRequest(request, { responseHeaders }));
    const page = flags.forPage();
    if (pathname === '/guarded') for (const key of ['door', 'unit']) flags.isOn(key);
    if (searchParams.has('data')) return response.end(JSON.stringify(page));
    response.setHeader('content-type', 'text/html').end(`<!doctype html><link rel="icon" href="data:,"><main></main>
      <script id="flags" type="application/json">${serializeSnapshot(page)}</script><script type="module" src="/app.js"></script>`);
  });
  return { ...site, exposures, failures };
}

const test = base.extend({
  serverOptions: [{}, { option: true }],
  async site({ serverOptions }, use) {
    const site = await startSite(serverOptions);
    await use(site);
    await site.close();
  },
  baseURL: ({ site }, use) => use(site.url),
  async page({ page }, use) {
    const errors = [];
    page.on('console', (message) => message.text().startsWith('[halyard]') && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },
});

/** The kinds of what the browser holds of ours, after the client has had the chance to cache. */
async function stored(page: Page) {
  const keys = await page.evaluate(async () => (await client.refresh(), Object.keys(localStorage)));
  const names = [...(await page.context().cookies()).map(({ name }) => name), ...keys];
  return names.flatMap((name) => /^halyard.*(anonymous-id|v2|cache)/.exec(name)?.[1] ?? []).sort();
}
const EVERYTHING = ['anonymous-id', 'cache', 'v2'];
const idCookies = async (page: Page) =>
  (await page.context().cookies()).filter(({ name }) => /anonymous-id/.test(name));
const setCookie = (page: Page, cookie: string) => page.evaluate((text) => void (document.cookie = text), cookie);
const choose = (page: Page, given: boolean) =>
  page.evaluate((given) => {
    document.cookie = `consent=${given ? 'yes' : 'no'}`;
    client.setStorage(given);
  }, given);

test.describe('a site that asks for consent', () => {
  test.use({ serverOptions: { consent } });

  for (const path of ['/served', '/built', '/served?asks', '/built?asks']) {
    test(`stores nothing on ${path} until it is given, and deletes all when it is withdrawn`, async ({ page }) => {
      await page.goto(path);
      await expect.poll(() => page.evaluate(() => exposures)).toEqual(['unit']);
      const text = await page.locator('output').textContent();
      expect(await stored(page)).toEqual([]);

      await choose(page, true);
      // A router renders the page that came without consent again.
      await page.evaluate(() => render(first));
      expect(await stored(page)).toEqual(EVERYTHING);
      await page.goto('/served');
      await expect(page.locator('output')).toHaveText(text);

      await choose(page, false);
      expect(await stored(page)).toEqual([]);
      await expect(page.locator('output')).toHaveText(text);
    });
  }

  for (const path of ['/served', '/built?asks']) {
    test(`deletes all on ${path} when it was withdrawn elsewhere`, async ({ page }) => {
      await page.goto(path);
      await choose(page, true);
      await page.reload();
      await expect.poll(() => stored(page)).toEqual(EVERYTHING);
      await setCookie(page, 'consent=no');
      await page.reload();
      expect(await stored(page)).toEqual([]);
    });
  }

  test('a static page deletes nothing while it does not know, and learns from the server', async ({ page }) => {
    await page.goto('/served');
    await choose(page, true);
    await page.evaluate(() => localStorage.clear());
    await page.goto('/built');
    expect(await stored(page)).toEqual(['anonymous-id', 'v2']);
    await page.evaluate(async () => void pageClient(options, await fetchVisitor()));
    expect(await stored(page)).toEqual(EVERYTHING);
  });

  test('an open page keeps its variation, though each request has another id', async ({ page }) => {
    await page.goto('/served');
    for (let step = 0; step < 3; step++) await page.evaluate(() => show('/served'));
    expect(await page.evaluate(() => [shown.length, exposures])).toEqual([1, ['unit']]);
  });
});

test('with `storage: false` the page writes no cookie, until it is given a storage', async ({ page }) => {
  await page.goto('/built?options={"storage":false}');
  await expect.poll(() => page.evaluate(() => exposures)).toEqual(['unit']);
  expect(await stored(page)).toEqual([]);
  await page.evaluate(() => client.setStorage(true));
  expect(await stored(page)).toEqual(EVERYTHING);
});

test('nothing sticks in a page unless the app asks for it', async ({ page }) => {
  await page.goto('/built?options={"stickyBuckets":null}');
  await expect.poll(() => page.evaluate(() => exposures)).toEqual(['unit']);
  expect(await stored(page)).toEqual(['anonymous-id', 'cache']);
});

for (const [how, signOut] of [
  ['onto a page that names nobody', () => show('/built')],
  ['with `setContext`', () => void client.setContext(null)],
]) {
  test(`a sign-out ${how} goes back to the visitor of the cookie`, async ({ page }) => {
    await page.goto('/served');
    const asVisitor = await page.locator('output').textContent();
    await setCookie(page, 'user=ann');
    await page.reload();
    await expect(page.locator('output')).toContainText('pro');
    await page.evaluate(() => void (shown.length = 0));
    await page.evaluate(signOut);
    await expect(page.locator('output')).toHaveText(asVisitor);
    expect(await page.evaluate(() => shown)).toEqual([asVisitor]);
  });
}

test("a signed-in user's page stores no id", async ({ page, context, site }) => {
  await context.addCookies([{ name: 'user', value: 'ann', url: site.url }]);
  await page.goto('/served');
  await expect.poll(() => stored(page)).toEqual(['cache', 'v2']);
});

test('a flag that a loader reads and the page shows counts once', async ({ page, site }) => {
  await page.goto('/guarded');
  await expect(page.locator('output')).toContainText('free v');
  await stored(page);
  expect([site.exposures, await page.evaluate(() => exposures)]).toEqual([['door', 'unit'], []]);
});

test('a prefetched page counts and stores in the browser, once it is shown', async ({ page, site }) => {
  await page.setExtraHTTPHeaders({ purpose: 'prefetch' });
  const response = await page.goto('/guarded');
  await expect.poll(() => page.evaluate(() => exposures.toSorted())).toEqual(['door', 'unit']);
  expect([site.exposures, await response.headerValue('set-cookie')]).toEqual([[], null]);
  expect((await idCookies(page))[0].value).toBe(await page.evaluate(() => first.context.id));
});

test.describe('a crawler', () => {
  test.use({ userAgent: 'Mozilla/5.0 (compatible; Googlebot/2.1)' });
  test('that runs scripts sees the page, and counts and stores nothing', async ({ page, site }) => {
    await page.goto('/guarded');
    await expect(page.locator('output')).toContainText('free v');
    expect([await stored(page), site.exposures, await page.evaluate(() => exposures)]).toEqual([[], [], []]);
  });
});

test('a `domain` that is added takes the id to the other hosts', async ({ page, site }) => {
  // Chromium takes every name below `localhost` for loopback.
  const at = (host: string) => `${site.url.replace('127.0.0.1', `${host}.shop.localhost`)}/built`;
  const idAt = async (address: string) => (await page.goto(address), page.evaluate(() => client.context.id));
  const id = await idAt(at('www'));
  const withDomain = '?options={"cookies":{"domain":"shop.localhost"}}';
  expect([await idAt(at('www') + withDomain), await idAt(at('app') + withDomain)]).toEqual([id, id]);
  expect((await idCookies(page)).map(({ domain }) => domain)).toEqual(['.shop.localhost']);
});

test("the page's cookies stay within the budget, whoever signs in", async ({ page }) => {
  await page.goto('/built');
  const cookies = await page.evaluate(async () => {
    for (let user = 0; user < 150; user++) {
      await client.setContext({ id: `user-${user}` });
      for (const key of ['unit', 'door']) client.isOn(key);
    }
    return document.cookie;
  });
  expect(cookies.length).toBeGreaterThan(3800);
  expect(cookies.length).toBeLessThan(4096);
  expect(cookies).toContain('anonymous-id');
});

test('`fetchVisitor` tries until it is answered, and knows a host of static files', async ({ page, site }) => {
  await page.goto('/built');
  await setCookie(page, 'user=ann');
  site.failures.push(502, 403);
  const results = await page.evaluate(async () => {
    const failures = [];
    const { context } = await fetchVisitor(undefined, { onFailure: ({ message }) => failures.push(message) });
    const aborted = await fetchVisitor(undefined, { signal: AbortSignal.abort() }).catch(({ name }) => name);
    return [context, failures, await fetchVisitor('/file'), aborted];
  });
  expect(results).toEqual([
    { id: 'ann' },
    [expect.stringContaining('HTTP 502'), expect.stringContaining('HTTP 403')],
    undefined,
    'AbortError',
  ]);
});
