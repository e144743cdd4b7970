import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type Browser } from '@playwright/test';
import { parseDocument } from 'yaml';
import { workbench } from '../packages/cli/test/halyard';
import { compareRuns, INPUTS, load, shown } from '../packages/cli/test/removeBehaviour';
import { angular } from '../packages/cli/test/removePrograms';
import { root, run } from '../scripts/run.mjs';
import { serveFlags } from '../scripts/servers.mjs';
import { buildShops, frameworks } from '../scripts/shops.mjs';

// In one worker, so that the shops are built once.
test.describe.configure({ mode: 'default' });
test.beforeAll(() => {
  test.setTimeout(900_000);
  buildShops();
});

test('@matrix generated Angular components render the same after remove as before', async () => {
  // The compiler comes first, as Angular's packages need it to load in Node.
  await import('@angular/compiler');
  const [common, core] = [await import('@angular/common'), await import('@angular/core')];
  core.enableProdMode();
  const { bootstrapApplication } = await import('@angular/platform-browser');
  const { renderApplication } = await import('@angular/platform-server');
  const halyard = await import('halyard-flags/angular');
  const { createTestClient } = await import('halyard-flags/testing');
  const { project, close } = workbench();
  const modules = { '@angular/common': common, '@angular/core': core, 'halyard-flags/angular': halyard };
  const cleared = await compareRuns({
    project,
    make: angular,
    extension: 'ts',
    runs: 40,
    async observe(source, value) {
      const App = load(source, modules).default;
      const providers = [
        core.provideZonelessChangeDetection(),
        halyard.provideFlags({ client: createTestClient({ f: value }) }),
      ];
      const pages = [];
      for (const [x, y] of INPUTS) {
        Object.assign(App.prototype, { x, y });
        const start = (context) => bootstrapApplication(App, { providers }, context);
        const page = await renderApplication(start, { document: '<app-root></app-root>' });
        pages.push(shown(/<app-root.*?>(.*)<\/app-root>/s.exec(page)[1]));
      }
      return pages;
    },
  }).finally(close);
  expect(cleared).toBeGreaterThan(0.7);
});

const CATALOG = { heading: 'Last season', columns: 2, cheapestFirst: true };
/** Each flag of the shops with each of its kinds of value, removed alone. */
const REMOVALS = {
  checkout_enabled: [true, false],
  free_shipping: [true, false],
  pro_deals: [true, false],
  checkout_button: ['classic', 'express'],
  catalog: [CATALOG],
};
const CHECKERS = { react: 'tsc', vue: 'vue-tsc' };

/** A copy of a shop within the package, where `halyard-flags` is this build. */
function copyShop(framework: string, name: string) {
  const folder = join(root, '.cache', 'remove', `${framework}-${name}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const part of [framework, 'shared', 'flags.yaml', 'tsconfig.json', 'angular.json']) {
    cpSync(join(root, 'examples', part), join(folder, part), { recursive: true });
  }
  return folder;
}

/** Type-checks and builds a shop, and gives the folder of the build. Nothing in it may be unused. */
function build(framework: string, folder: string) {
  const output = join(folder, 'built');
  const config = JSON.parse(readFileSync(join(folder, 'tsconfig.json'), 'utf8'));
  config.compilerOptions.noUnusedLocals = true;
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  if (framework === 'angular') {
    // Its build checks the types, those of the templates too.
    run('ng', ['build', '--no-progress', '--optimization=false', '--output-path', output], {}, folder);
    return join(output, 'browser');
  }
  run(CHECKERS[framework], ['-p', join(folder, framework)]);
  run('vite', ['build', join(folder, framework), '--outDir', output, '--logLevel', 'warn']);
  return output;
}

/** What the shop shows to each customer, and after an order. */
async function screens(browser: Browser, built: string, flagFile: string) {
  const flags = await serveFlags(flagFile);
  const context = await browser.newContext();
  try {
    // The guest is the same in both builds.
    await context.addInitScript(`if (location.port) localStorage['halyard:v1:anonymous-id'] = 'guest'`);
    const page = await context.newPage();
    const thrown = [];
    page.on('pageerror', (error) => thrown.push(error));
    const html = readFileSync(join(built, 'index.html'), 'utf8');
    const body = html.replace(/(?<=name="flag-server" content=")[^"]*/, flags.url);
    await page.route(`${flags.url}/shop`, (route) => route.fulfill({ contentType: 'text/html', body }));
    await page.route(/\.(js|css|svg)$/, (route) =>
      route.fulfill({ path: join(built, new URL(route.request().url()).pathname) }),
    );
    await page.goto(`${flags.url}/shop`);
    const seen = [];
    async function look() {
      await expect(page.getByLabel('Flag status')).toHaveText('ready');
      const outline = await page.locator('main').evaluate(async (main) => {
        await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
        const looks = [...main.querySelectorAll('*')].map((each) =>
          [each.tagName, ...[...each.classList].sort(), each.getAttribute('style')].join(' '),
        );
        return [(main as HTMLElement).innerText, ...looks];
      });
      seen.push(outline);
    }
    for (const customer of await page.getByRole('radio').all()) {
      await customer.check();
      await look();
    }
    for (const button of await page.locator('main button').all()) {
      await button.click();
      await look();
    }
    expect(thrown).toEqual([]);
    return seen;
  } finally {
    await context.close();
    await flags.stop();
  }
}

for (const framework of frameworks) {
  for (const [key, values] of Object.entries(REMOVALS)) {
    test(`@matrix the ${framework} shop without ${key} compiles, and behaves as with the flag forced`, async ({
      browser,
    }) => {
      const before = join(root, '.cache', 'shops', framework);
      const forcedFile = test.info().outputPath('flags.yaml');
      for (const value of values) {
        const forced = parseDocument(readFileSync(join(root, 'examples/flags.yaml'), 'utf8'));
        forced.setIn(['features', key], { defaultValue: value });
        writeFileSync(forcedFile, String(forced));

        const cwd = copyShop(framework, key);
        const command = (...args: string[]) =>
          execFileSync(process.execPath, [join(root, 'dist/cli.js'), ...args], {
            cwd,
            encoding: 'utf8',
            stdio: 'pipe',
          });
        const report = JSON.parse(
          command('remove', key, '--value', JSON.stringify(value), '--flags', 'flags.yaml', '--write', '--json'),
        );
        expect(report).toMatchObject({ left: [], entry: 'removed' });
        // Without the flag among the types, a read that was missed does not compile.
        command('types', 'flags.yaml', '--out', 'shared/flags.gen.d.ts');
        const after = build(framework, cwd);
        expect(await screens(browser, after, join(cwd, 'flags.yaml'))).toEqual(
          await screens(browser, before, forcedFile),
        );
      }
    });
  }
}
