import { expect, test as base } from '@playwright/test';
import { faultyServer } from '../../../test-support/faultyServer';
import { bundle, servePage } from '../../../test-support/page';

let script: Promise<string> | undefined;

async function openSite(page) {
  const server = await faultyServer(() => ({}));
  const headers = { 'content-security-policy': `connect-src ${server.url}` };
  const site = await servePage(await (script ??= bundle(`${import.meta.dirname}/app.ts`)), { headers });
  return {
    server,
    rows: () => server.requests.flatMap(({ body }) => JSON.parse(body)),
    async visit(release: string, path: string, options = {}) {
      await page.goto(site.url + path);
      return JSON.parse(await page.evaluate(`${release}('${server.url}', ${JSON.stringify(options)})`));
    },
    close: () => Promise.all([server.close(), site.close()]),
  };
}

const test = base.extend<{ site: Awaited<ReturnType<typeof openSite>> }>({
  async site({ page }, use) {
    const site = await openSite(page);
    await use(site);
    await site.close();
  },
});

test("a visitor has the attributes, analytics events and warehouse rows that GrowthBook's plugins gave", async ({
  site,
}) => {
  async function visit(release: string, path: string) {
    site.server.requests.length = 0;
    const seen = await site.visit(release, path);
    await expect.poll(() => site.rows().length).toBe(8);
    const [{ url, headers }] = site.server.requests;
    return {
      ...seen,
      url,
      type: headers['content-type'],
      rows: site.rows().map((row) => ({ ...row, sdk_version: '' })),
    };
  }
  await visit('growthbook', '/?utm_source=news&utm_medium=mail');
  const before = await visit('growthbook', '/sale?utm_medium=ad');
  expect(before.attributes).toMatchObject({ utmSource: 'news', utmMedium: 'ad', tier: 'gold', browser: 'chrome' });
  expect(before.heard.segment).toHaveLength(1);
  expect(await visit('halyard', '/sale?utm_medium=ad')).toEqual(before);
});

test('attributes follow navigation, with or without the Navigation API, and leave the id', async ({ site, page }) => {
  await site.visit('halyard', '/?utm_source=news');
  await page.evaluate(`client.updateContext({ id: 'signed in' }), history.pushState(null, '', '/sale')`);
  expect(await page.evaluate(`[client.isOn('sale'), client.context]`)).toMatchObject([
    true,
    { id: 'signed in', utmSource: 'news', query: '' },
  ]);
  await page.evaluate(`unfollow(), history.pushState(null, '', '/')`);
  expect(await page.evaluate('client.context.path')).toBe('/sale');

  await page.evaluate(
    `navigation = undefined, page.follow(client), history.pushState(null, '', '/cart'), document.title = 'Cart'`,
  );
  await expect.poll(() => page.evaluate('client.context')).toMatchObject({ path: '/cart', pageTitle: 'Cart' });
});

test('nothing is stored before `persist`, and a domain that is refused still keeps the id', async ({
  site,
  page,
  context,
}) => {
  const { attributes } = await site.visit('halyard', '/?utm_source=news', {
    persist: false,
    cookieDomain: 'example.com',
  });
  expect(await page.evaluate('[document.cookie, sessionStorage.length]')).toEqual(['', 0]);
  await page.evaluate(`history.pushState(null, '', '/sale'), page.persist()`);
  const [cookie] = await context.cookies();
  expect([cookie.name, cookie.value, Math.round((cookie.expires - Date.now() / 1000) / 86_400)]).toEqual([
    'gbuuid',
    attributes.id,
    400,
  ]);
  expect((await site.visit('growthbook', '/')).attributes).toMatchObject({ id: attributes.id, utmSource: 'news' });
});

test('events are sent as the page is left', async ({ site, page }) => {
  await site.visit('halyard', '/');
  await expect.poll(() => site.rows().length).toBe(8);
  // With no timer, leaving is all that can send them.
  await page.evaluate(`
    setTimeout = () => 1;
    addEventListener('pagehide', () => client.track('Left'));
    client.track('Clicked');
    location.href = '/next';
  `);
  await expect
    .poll(() =>
      site
        .rows()
        .slice(8)
        .map((row) => row.event_name)
        .sort(),
    )
    .toEqual(['Clicked', 'Left']);
});
