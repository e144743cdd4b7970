// Apps from `ng new`, which get the package through `ng add`.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { NPM_INSTALL, pasteSamples, serveFolder, test as base } from './site';
import * as checks from './siteChecks';

const { asVisitor, hydrated, shown } = checks;
const NEWEST = '22.3.0';
const START = 'node dist/site/server/server.mjs';
const HOSTS = { NG_ALLOWED_HOSTS: '127.0.0.1' };

const test = base.extend<{ generate: (version: string, options: string) => Promise<void> }>({
  generate: ({ app, terminal, tarball }, use) =>
    use(async (version, options) => {
      const node = version === NEWEST ? ['node@24'] : [];
      await terminal.installTools(app.path('.tools'), `@angular/cli@${version}`, ...node);
      await terminal.run(`ng new site --directory . --defaults --skip-git --skip-install ${options}`);
      // The builder and `@angular/ssr` must have one version, and a registry may get one's patch before the other's.
      const manifest = readFileSync(app.path('package.json'), 'utf8');
      writeFileSync(app.path('package.json'), manifest.replace(/("@angular\/(?:cli|build|ssr)": ")\^/g, '$1'));
      await terminal.run(`${NPM_INSTALL} "${tarball}"`);
      await terminal.run('ng add halyard-flags --skip-confirmation');
      expect(await terminal.run('ng add halyard-flags --skip-confirmation')).toMatch(
        /nothing has changed(?![^]*UPDATE)/,
      );
      if (options.includes('--ssr')) app.edit('src/server.ts', 'app.listen(port, ', "app.listen(+port, '127.0.0.1', ");
    }),
});

function copyPages(app, service) {
  app.copy('angular-ssr');
  app.edit('src/app/flags.ts', 'FLAG_SERVICE', service.url);
}

/** Makes the generated root component show the flag that `ng add` has written. */
function showWelcome(app, file: string, template: string) {
  writeFileSync(app.path('src/app', template), '<h1>{{ welcome() }}</h1>');
  const source = readFileSync(app.path('src/app', file), 'utf8');
  const withFlag = source.replace(/export class \w+ \{/, "$& welcome = injectFeatureValue('welcome', false);");
  writeFileSync(app.path('src/app', file), `import { injectFeatureValue } from 'halyard-flags/angular';\n${withFlag}`);
}

test.describe('ng add', { tag: '@matrix' }, () => {
  for (const [version, options, file] of [
    ['17.3', '--no-standalone', 'app.component'],
    ['19.2', '--ssr --server-routing', 'app.component'],
    [NEWEST, '--ssr --no-standalone', 'app'],
  ]) {
    test(`Angular ${version} ${options}: shows its sample flag`, async ({ app, terminal, generate, browser }) => {
      await generate(version, options);
      showWelcome(app, `${file}.ts`, `${file}.html`);
      await terminal.run('ng build');
      const site = await serveFolder(app.path('dist/site/browser'));
      await asVisitor(browser, 'the first page', async ({ page }) => {
        const html = await (await page.goto(site.url, { waitUntil: 'networkidle' })).text();
        await expect(page.locator('h1')).toHaveText('true');
        expect(html.includes('>true</h1>')).toBe(options.includes('--ssr'));
      });
      await site.close();
    });
  }
});

test.describe('the newest Angular with ng new --ssr', { tag: '@matrix' }, () => {
  test.beforeEach(({ generate }) => generate(NEWEST, '--ssr'));

  test('in production', async ({ app, terminal, service, browser }) => {
    copyPages(app, service);
    await terminal.run('ng build');
    expect(await terminal.run('grep -rl x-halyard-request dist/site')).not.toContain('browser');
    const server = await terminal.serve(START, { ...HOSTS, LINK_SECRET: checks.LINK_SECRET });
    await checks.checkRequests(browser, server, service);
    await checks.checkSharedPage(browser, `${server.url}/static`, 'ahoy');
    await checks.checkStaticGuard(browser, server);

    await asVisitor(browser, "a route's own client is waited for, and its results travel", async (visitor) => {
      const { page, exposures } = visitor;
      await page.route('**/api/features/route', () => {});
      expect(await (await page.goto(`${server.url}/own`)).text()).toContain('big blue');
      await expect.poll(exposures).toEqual(['color blue', 'offer big']);
      await page.locator('#offer').click();
      await expect(page.locator('#offer[data-live=true]')).toHaveText('big blue');
    });

    await checks.checkTestOverrides(browser, await terminal.serve(START, { ...HOSTS, TEST_OVERRIDES: 'on' }));
  });

  test('the build exits with the flag service down, and ng serve keeps one client', async ({
    app,
    terminal,
    service,
    browser,
  }) => {
    copyPages(app, service);
    await service.close();
    await terminal.run('ng build');
    await service.reopen();
    const built = await terminal.serve(START, HOSTS);
    await checks.checkSharedPage(browser, `${built.url}/static`, 'fallback');
    await built.stop();

    const server = await terminal.serve('ng serve --host 127.0.0.1 --port $PORT', HOSTS);
    // In development, Angular reports every mismatch.
    await checks.checkSharedPage(browser, `${server.url}/static`, 'ahoy');
    await checks.checkStaticGuard(browser, server);
    await asVisitor(browser, 'edit the options', async ({ page }) => {
      await page.goto(server.url);
      await hydrated(page);
      await expect(shown(page)).toHaveText(['ahoy', 'express', 'free']);
      app.edit('src/app/flags.ts', "'server' : 'browser'", "'server-2' : 'browser-2'");
      const streams = () => ['server-2', 'browser-2', 'server', 'browser'].map((key) => service.streamsOf(key).length);
      await expect.poll(streams, { timeout: 60_000 }).toEqual([1, 1, 1, 1]);
    });
  });

  test("the manual's files work as they are", async ({ app, terminal, service, browser }) => {
    pasteSamples('docs/angular.md', app.path());
    app.edit('src/app/app.config.ts', 'https://flags.example.com', service.url);
    app.edit('src/app/app.routes.server.ts', 'RenderMode.Prerender', 'RenderMode.Server');
    await terminal.run('ng build');
    const server = await terminal.serve(START, HOSTS, '/start');
    await asVisitor(browser, 'a guard and a flag', async ({ page }) => {
      const response = await page.goto(`${server.url}/reports`);
      expect(await response.text()).toContain('>ahoy</h1>');
      await expect(page).toHaveURL(/start$/);
    });
  });
});
