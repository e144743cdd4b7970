// Nuxt's generator downloads its template from GitHub, so these apps have the same few files from `apps/nuxt`.
import { cpSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from '@playwright/test';
import { root } from '../scripts/run.mjs';
import { serveFlags } from '../scripts/servers.mjs';
import { checkLogin, checkReads } from './nuxtChecks';
import { NPM_INSTALL, pasteSamples, serveFolder, test as base } from './site';
import * as checks from './siteChecks';

const { asVisitor, hydrated, shown } = checks;
const START = 'node .output/server/index.mjs';

const test = base.extend<{ nuxt: string }>({
  nuxt: ['nuxt@4', { option: true }],
  async terminal({ terminal, app, tarball, nuxt }, use) {
    writeFileSync(app.path('package.json'), '{ "private": true, "type": "module" }');
    await terminal.installTools(app.path('.tools'), 'node@24');
    await terminal.run(`${NPM_INSTALL} ${nuxt} vue-tsc typescript@5.9 @types/node@24 "${tarball}"`);
    await use(terminal);
  },
});

for (const nuxt of ['nuxt@4', 'nuxt@3.17']) {
  test.describe(nuxt, { tag: '@matrix' }, () => {
    test.use({ nuxt });

    test('in production', async ({ app, terminal, service, browser }) => {
      app.copy('nuxt');
      await terminal.run('nuxt build', { FLAGS_URL: service.url });
      const server = await terminal.serve(START, { NUXT_LINK_SECRET: checks.LINK_SECRET });
      await checks.checkRequests(browser, server, service);
      for (const path of ['static', 'cached', 'cdn'])
        await checks.checkSharedPage(browser, `${server.url}/${path}`, 'ahoy');
      await checks.checkStaticGuard(browser, server);

      await asVisitor(browser, "a new visitor's page and its `useFetch` have one id", async ({ page, cookie }) => {
        const response = await page.goto(`${server.url}/visitor`);
        const id = await cookie(checks.ID_COOKIE);
        await expect(page.locator('p')).toHaveText(`${id} ${id}`);
        expect(await response.headerValues('set-cookie')).toHaveLength(1);
      });

      await asVisitor(browser, 'after a login, pages and handlers have the new user', async ({ page }) => {
        await page.goto(server.url);
        await hydrated(page);
        await page.getByRole('button', { name: 'Upgrade' }).click();
        await expect(page.locator('#plan')).toHaveText('pro');
        expect(await (await page.request.get(`${server.url}/api/visitor`)).json()).toMatchObject({ pro: true });
      });

      await asVisitor(browser, 'a guard with no redirect gives 404, and one exposure', async (visitor) => {
        const { page, problems, exposures, cookie } = visitor;
        const response = await page.goto(`${server.url}/hidden`);
        expect(response.status()).toBe(404);
        await page.waitForFunction('window.useNuxtApp?.().isHydrating === false');
        expect(await response.text()).toContain(await cookie(checks.ID_COOKIE));
        expect([exposures(), checks.serverExposures(server)]).toEqual([[], ['reports false', 'reports false']]);
        expect(problems.splice(0)).toEqual([expect.stringContaining('404')]);
      });

      await checkReads(browser, server);
      await checkLogin(browser, server, service);
      await checks.checkTestOverrides(browser, await terminal.serve(START, { NUXT_TEST_OVERRIDES: 'true' }));
    });
  });
}

test(
  'nuxt generate exits with the flag service down',
  { tag: '@matrix' },
  async ({ app, terminal, service, browser }) => {
    app.copy('nuxt');
    await service.close();
    await terminal.run('nuxt generate', { FLAGS_URL: service.url });
    await service.reopen();
    const site = await serveFolder(app.path('.output/public'));
    await asVisitor(browser, 'the browser loads the flags, and asks no server', async ({ page, exposures }) => {
      expect(await (await page.goto(site.url)).text()).toContain('<h1>fallback');
      await expect(shown(page)).toHaveText(['ahoy', 'express', 'free']);
      await expect.poll(exposures).toEqual(checks.HOME_EXPOSURES);
    });
    await site.close();
  },
);

test(
  'nuxt dev has one client a side and one panel, after edits too',
  { tag: '@matrix' },
  async ({ app, terminal, service, browser }) => {
    app.copy('nuxt');
    const server = await terminal.serve('nuxt dev --host 127.0.0.1 --port $PORT', { FLAGS_URL: service.url });
    await asVisitor(browser, 'edit a page, then the options', async ({ page, exposures }) => {
      const counts = async () => [
        service.streamsOf('browser').length,
        service.streamsOf('server').length,
        await page.locator('halyard-devtools').count(),
      ];
      await page.goto(server.url);
      await hydrated(page);
      await expect.poll(counts).toEqual([1, 1, 1]);
      expect(exposures()).toEqual(checks.HOME_EXPOSURES);

      app.edit('app/pages/index.vue', '{{ greeting }}', '{{ greeting }} there');
      await expect(page.locator('h1')).toHaveText('ahoy there', { timeout: 60_000 });
      await expect.poll(counts).toEqual([1, 1, 1]);
      expect(exposures()).toEqual(checks.HOME_EXPOSURES);

      app.edit('flags.config.ts', "'server' : 'browser'", "'server-2' : 'browser-2'");
      const edited = async () => {
        await fetch(server.url);
        return ['server-2', 'browser-2'].map((key) => service.streamsOf(key).length);
      };
      await expect.poll(edited, { timeout: 60_000 }).toEqual([1, 1]);
      await expect.poll(counts, { timeout: 30_000 }).toEqual([1, 1, 1]);
    });
  },
);

test(
  "the manual's files work as they are, and have their types",
  { tag: '@matrix' },
  async ({ app, terminal, service, browser }) => {
    cpSync(join(root, 'examples/nuxt/tsconfig.json'), app.path('tsconfig.json'));
    pasteSamples('docs/nuxt.md', app.path());
    writeFileSync(app.path('server/api/me.ts'), 'export default defineEventHandler(() => null);');
    await terminal.run('nuxt typecheck');
    await terminal.run('nuxt build');
    service.publish({ banner: { defaultValue: true } });
    const server = await terminal.serve(START, { NUXT_PUBLIC_FLAGS_API_HOST: service.url });
    await asVisitor(browser, 'a page, a guard and a handler', async ({ page }) => {
      await page.route('**/favicon.ico', (route) => route.fulfill());
      await page.goto(`${server.url}/reports`);
      await expect(page.locator('h1, p')).toHaveText(['ahoy', 'Free shipping this week']);
      expect((await page.request.get(`${server.url}/api/reports`)).status()).toBe(403);
    });

    app.edit('flags.config.ts', 'backend: ', "timeout: 'soon', backend: ");
    app.edit('server/api/reports.ts', 'isOff', 'isOf');
    app.edit('app/pages/reports.vue', "redirect: '/'", 'redirect: 404');
    app.edit('app/pages/index.vue', '$flags.isOn', '$flags.isOnn');
    const errors = await terminal.run('nuxt typecheck').catch(String);
    for (const file of ['flags.config.ts', 'reports.ts', 'reports.vue', 'index.vue']) expect(errors).toContain(`${file}(`);
  },
);

test('the example works', { tag: '@matrix' }, async ({ app, terminal, browser }) => {
  const filter = (path: string) => !/^(node_modules|package\.json|\..*)$/.test(basename(path));
  cpSync(join(root, 'examples/nuxt'), app.path(), { recursive: true, filter });
  await terminal.run('halyard types flags.yaml --out shared/flags.gen.d.ts --check && nuxt typecheck');
  const flags = await serveFlags(app.path('flags.yaml'));
  await terminal.run('nuxt build', { NUXT_PUBLIC_FLAGS_URL: flags.url });
  const server = await terminal.serve(START, { NUXT_PUBLIC_FLAGS_URL: flags.url });
  await asVisitor(browser, 'what its README says to try', async ({ page }) => {
    await page.goto(`${server.url}/tides`);
    await expect(page).toHaveURL(`${server.url}/`);
    await expect(page.locator('footer li')).toHaveCount(2);
    await expect(page.locator('footer')).toContainText(`headline: ${await page.locator('h1').textContent()}`);
    await page.getByRole('button', { name: 'Book a taster' }).click();
    await expect(page.getByText('Booked.')).toBeVisible();
    await page.screenshot({ path: test.info().outputPath('home.png') });
    await page.getByRole('button', { name: 'Join the club' }).click();
    await expect(page.getByText('Saturday: high at')).toBeVisible();

    await page.goto(`${server.url}/about`);
    await expect(page.getByRole('link', { name: 'Tides' })).toBeVisible();
    app.edit('flags.yaml', 'Spring', 'Summer');
    await expect(page.getByRole('status')).toContainText('Summer courses');
  });
  await flags.stop();
});
