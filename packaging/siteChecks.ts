// What a visitor must find in every framework's integration. The app logs each exposure, on both sides, and has:
//   /            the flags `greeting`, `checkout` and `pro` and the inline experiment `size`, by the cookie `plan`
//   /static      the same, prerendered
//   /lazy        the flag `offer` and the inline experiment `color`, in a part that hydrates on a click
//   /reports     a guard on `reports`, which redirects to /lazy
//   /static-pro  a prerendered page with a guard on `pro`, which redirects to /static
import { expect, test, type Browser, type Page } from '@playwright/test';
import { setFlags } from 'halyard-flags/playwright';
import { signLink } from 'halyard-flags/server';

export const LINK_SECRET = 'a secret that is long enough';

const exposuresIn = (lines: string[]) => lines.flatMap((line) => /^exposure (.*)/.exec(line)?.[1] ?? []).sort();
const DEVELOPMENT_TALK = /^(\[vite\]|Angular (is running|hydrated)|<Suspense> is an experimental|Download the Vue)/;

/** Runs one step as a new visitor, whose console must stay clean but for what the step takes from `problems`. */
export function asVisitor(browser: Browser, title: string, task, { plan, ...options }: Record<string, unknown> = {}) {
  return test.step(title, async () => {
    const context = await browser.newContext(options);
    if (plan) await context.addCookies([{ name: 'plan', value: String(plan), domain: '127.0.0.1', path: '/' }]);
    const page = await context.newPage();
    const [logged, problems]: string[][] = [[], []];
    page.on('console', (message) => {
      const text = message.text();
      if (!DEVELOPMENT_TALK.test(text)) (text.startsWith('exposure ') ? logged : problems).push(text);
    });
    page.on('pageerror', (error) => problems.push(error.message));
    const cookie = async (name: RegExp) => (await context.cookies()).find((one) => name.test(one.name))?.value;
    await task({ page, problems, cookie, exposures: () => exposuresIn(logged) });
    expect(problems).toEqual([]);
    await context.close();
  });
}

export const HOME_EXPOSURES = ['checkout express', 'size wide'];
export const ID_COOKIE = /anonymous-id/;
const STICKY_COOKIE = /^halyard_v2_\w+_0$/;
export const hydrated = (page: Page) =>
  expect(page.locator('main[data-live=true]')).toHaveCount(1, { timeout: 60_000 });
export const shown = (page: Page) => page.locator('h1, #checkout, #plan');
export const serverExposures = (server) => exposuresIn(server.printed().split('\n'));

export async function checkRequests(browser: Browser, server, service) {
  const step = (title: string, task, options?) => asVisitor(browser, title, task, options);

  await step(
    "without JavaScript, the HTML has the user's values, and is theirs alone",
    async ({ page, cookie }) => {
      const response = await page.goto(`${server.url}/?checkout=0`);
      await expect(shown(page)).toHaveText(['ahoy', 'express', 'pro']);
      expect(response.headers()['cache-control']).toBe('private');
      expect(await response.text()).toContain(await cookie(ID_COOKIE));
      expect(await response.text()).not.toContain('condition');
    },
    { javaScriptEnabled: false, plan: 'pro' },
  );

  await step('one id, one exposure, live updates, and an assignment that sticks on the server', async (visitor) => {
    const { page, cookie, exposures } = visitor;
    const html = await (await page.goto(server.url)).text();
    await hydrated(page);
    const id = await cookie(ID_COOKIE);
    expect(html).toContain(id);
    await expect.poll(() => cookie(STICKY_COOKIE)).toContain('checkout__0');

    await expect.poll(() => service.streamsOf('browser')).toHaveLength(1);
    const checkout = service.experiment('checkout', ['classic', 'express'], [1, 0]);
    service.publish({ greeting: { defaultValue: 'newer' }, checkout });
    await expect(shown(page)).toHaveText(['newer', 'express', 'free']);
    expect(exposures()).toEqual(HOME_EXPOSURES);
    await expect.poll(async () => (await fetch(server.url)).text()).toMatch(/id="checkout">classic/);
    expect(await (await page.request.get(server.url)).text()).toMatch(/id="checkout">express/);
    service.publish();
    await expect.poll(async () => (await fetch(server.url)).text()).toMatch(/id="checkout">express/);
  });

  await step('what hydrates on a click is counted before the click, and once', async ({ page, exposures }) => {
    await page.goto(`${server.url}/lazy`);
    await expect.poll(exposures).toEqual(['color blue', 'offer big']);
    await hydrated(page);
    await expect(page.locator('#offer[data-live=false]')).toHaveText('big blue');
    await page.locator('#offer').click();
    await expect(page.locator('#offer[data-live=true]')).toHaveText('big blue');
    expect(exposures()).toEqual(['color blue', 'offer big']);
  });

  await step('a guard that refuses on the server reports there, and sends its cookies', async (visitor) => {
    const { page, cookie, exposures } = visitor;
    expect(serverExposures(server)).toEqual([]);
    await page.goto(`${server.url}/reports`);
    await expect(page).toHaveURL(/\/lazy$/);
    await expect.poll(exposures).toEqual(['color blue', 'offer big']);
    expect(serverExposures(server)).toEqual(['reports false']);
    expect(await cookie(STICKY_COOKIE)).toContain('reports__0');
  });

  await step('a signed link holds on both sides, until it is turned off', async ({ page }) => {
    await page.goto(signLink(server.url, { overrides: { greeting: 'linked' }, secret: LINK_SECRET }));
    await hydrated(page);
    await expect(page.locator('h1')).toHaveText('linked');
    expect(page.url() + (await page.content())).not.toContain('halyard=');
    expect(await (await page.request.get(server.url)).text()).toMatch(/<h1[^>]*>linked/);
    await page.getByRole('button', { name: 'Turn off' }).click();
    await expect(page.locator('h1')).toHaveText('ahoy');
  });

  await step("the tests' override cookie does nothing", async ({ page }) => {
    const cookie = `halyard_overrides_v1=${encodeURIComponent('{"greeting":"forced"}')}`;
    expect(await (await page.request.get(server.url, { headers: { cookie } })).text()).toMatch(/<h1[^>]*>ahoy/);
  });
}

/** Checks a page that every visitor gets alike. `greeting` is what the server knew when it made the page. */
export function checkSharedPage(browser: Browser, url: string, greeting: string) {
  return asVisitor(
    browser,
    `${new URL(url).pathname} names nobody, and the browser counts its own visitor`,
    async ({ page, cookie, exposures }) => {
      const response = await page.goto(url);
      const html = await response.text();
      expect(html).toMatch(new RegExp(`<h1[^>]*>${greeting}`));
      expect(html).not.toMatch(/express|hashValue|exposures|assignments|"pro">pro/);
      expect(await response.headerValue('set-cookie')).toBeNull();
      await hydrated(page);
      await expect(shown(page)).toHaveText(['ahoy', 'express', 'pro']);
      await expect.poll(() => cookie(STICKY_COOKIE)).toContain('checkout__0');
      expect(await cookie(ID_COOKIE)).toMatch(/^\w{32}$/);
      await expect.poll(exposures).toEqual(HOME_EXPOSURES);
      await expect(page.locator('i')).toHaveText('wide');
    },
    { plan: 'pro' },
  );
}

export async function checkStaticGuard(browser: Browser, { url }) {
  expect(await (await fetch(`${url}/static-pro`)).text()).not.toMatch(/For pros|http-equiv="refresh"/);
  for (const [plan, heading] of [
    ['pro', 'For pros'],
    ['free', 'ahoy'],
  ]) {
    const task = async ({ page }) => {
      await page.goto(`${url}/static-pro`);
      await expect(page.locator('h1')).toHaveText(heading);
    };
    await asVisitor(browser, `the browser decides a prerendered page's guard for a ${plan} user`, task, { plan });
  }
}

export const checkTestOverrides = (browser: Browser, { url }) =>
  asVisitor(browser, "after opting in, Playwright's overrides hold on both sides", async ({ page, exposures }) => {
    await setFlags(page, { checkout: 'forced' });
    expect(await (await page.goto(url)).text()).toMatch(/id="checkout">forced/);
    await hydrated(page);
    await expect(page.locator('#checkout')).toHaveText('forced');
    await expect.poll(exposures).toEqual(['size wide']);
  });
