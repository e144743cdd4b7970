// What a visitor must find in the app of `apps/nuxt`, beyond what `siteChecks.ts` asks of every framework.
import { expect, type Browser, type Page } from '@playwright/test';
import { asVisitor, hydrated } from './siteChecks';

const setCookies = (page: Page, url: string, cookies: Record<string, string>) =>
  page.context().addCookies(Object.entries(cookies).map(([name, value]) => ({ name, value, url })));

/** Records each text that the plan has on the static page. */
const recordPlans = (page: Page) =>
  page.evaluate(() => {
    const plans = new Set<string>();
    Object.assign(window, { plans });
    const record = () => document.querySelectorAll('#plan').forEach(({ textContent }) => plans.add(textContent.trim()));
    new MutationObserver(record).observe(document, { subtree: true, childList: true, characterData: true });
  });

export async function checkLogin(browser: Browser, { url }, service) {
  for (const [way, cookies] of [
    ['`refreshFlagContext`', {}],
    ['`setFlagContext`', { follow: 'yes' }],
  ] as const) {
    await asVisitor(browser, `a login with ${way}, and no await before navigating`, async ({ page }) => {
      await setCookies(page, url, cookies);
      await page.goto(`${url}/account`);
      await hydrated(page);
      await page.evaluate("change('pro', '/pros')");
      await expect(page.locator('h1')).toHaveText('Pros');

      await recordPlans(page);
      await page.evaluate("change('free', '/static')");
      await expect(page.locator('#plan')).toHaveText('free');
      expect(await page.evaluate('[...plans]')).toEqual(['free']);

      await page.evaluate("change('pro', '/pros')");
      await expect(page.locator('h1')).toHaveText('Pros');
      await page.evaluate("change('free')");
      await expect(page.locator('h1')).toHaveText('Account free');

      await page.evaluate("change('pro', '/pros')");
      await expect(page.locator('h1')).toHaveText('Pros');
      service.publish({ pro: { defaultValue: false } });
      await expect(page.locator('h1')).toHaveText('Account free');
      service.publish();
    });
  }

  await asVisitor(browser, "the app's own state names the user of each request alone", async ({ page }) => {
    const heading = async (cookie: string) => {
      const html = await (await fetch(`${url}/account`, { headers: { cookie: `follow=yes; ${cookie}` } })).text();
      return /Account (\w+)/.exec(html)?.[1];
    };
    await expect.poll(() => heading('user=ann')).toBe('pro');
    expect(await Promise.all(['user=ann', 'plan=pro', 'user=bob', ''].map(heading))).toEqual([
      'pro',
      'free',
      'pro',
      'free',
    ]);
    await setCookies(page, url, { follow: 'yes', user: 'ann' });
    for (const path of ['/', '/static', '/spa']) {
      await page.goto(url + path);
      await hydrated(page);
      await expect(page.locator('#plan'), path).toHaveText('pro');
    }
  });

  await asVisitor(
    browser,
    'a 502 from the context route does not leave the user anonymous',
    async ({ page, problems, exposures }) => {
      await page.route('**/_halyard/context*', (route) => route.fulfill({ status: 502 }), { times: 1 });
      await page.goto(`${url}/spa`);
      await expect(page.locator('#plan')).toHaveText('pro');
      await expect.poll(exposures).toEqual(['checkout express', 'size wide']);
      expect(problems.splice(0)).toEqual([expect.stringContaining('502')]);
    },
    { plan: 'pro' },
  );
}

export async function checkReads(browser: Browser, server) {
  const { url } = server;
  await asVisitor(browser, 'composables work after an `await`, and an island counts when shown', async (visitor) => {
    const { page, exposures } = visitor;
    expect(await (await page.goto(`${url}/late`)).text()).toContain('ahoy ahoy ahoy');
    await hydrated(page);
    expect(exposures()).toEqual([]);
    await page.getByRole('link', { name: 'Island' }).click();
    await expect(page.locator('#offer')).toHaveText('big');
    await expect.poll(exposures).toEqual(['offer big']);
  });

  await asVisitor(browser, "an island in the server's HTML counts once", async ({ page, exposures }) => {
    const before = server.printed();
    await page.goto(`${url}/island`);
    await hydrated(page);
    await expect.poll(exposures).toEqual(['offer big']);
    expect(server.printed().slice(before.length)).not.toContain('exposure');
  });

  await asVisitor(browser, 'without consent nothing is stored, until it is given', async ({ page, exposures }) => {
    const stored = async () => [(await page.context().cookies()).length, await page.evaluate('localStorage.length')];
    await setCookies(page, url, { consent: 'no' });
    for (const path of ['/', '/static', '/spa']) {
      const before = exposures().length;
      await page.goto(url + path);
      await expect.poll(exposures).toHaveLength(before + 2);
      expect(await stored(), path).toEqual([1, 0]);
    }
    await setCookies(page, url, { consent: 'yes' });
    await page.getByRole('button', { name: 'Upgrade' }).click();
    await expect.poll(async () => (await page.context().cookies()).map(({ name }) => name).join()).toContain('halyard');
  });
}
