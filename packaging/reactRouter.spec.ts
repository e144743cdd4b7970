// The generator's own templates come from GitHub, so it is given the app in `apps/react-router` as its template.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { setFlags } from 'halyard-flags/playwright';
import { asLocked } from './freshApp';
import { NPM_INSTALL, test } from './site';
import { asVisitor, ID_COOKIE, LINK_SECRET, serverExposures } from './siteChecks';

// Its packages need each other's exact version, and npm never ends where a registry has only some of the newest.
const VERSION = '7.18.4';
const ROUTER = ['react-router', '@react-router/dev', '@react-router/node', '@react-router/serve'];
const OTHERS = asLocked('react', 'react-dom', '@types/react', '@types/react-dom', '@types/node', 'typescript', 'vite');
const NO_SCRIPT = { javaScriptEnabled: false };

const expectHeading = (page, text) => expect(page.getByRole('heading')).toHaveText(text);

async function follow(page, link, heading) {
  await page.getByRole('link', { name: link }).click({ timeout: 30_000 });
  await expectHeading(page, heading);
}

test('React Router 7: a fresh app @matrix', async ({ app, tarball, browser, service, terminal }) => {
  const variables = { VITE_FLAGS: service.url, HALYARD_LINK_SECRET: LINK_SECRET };
  const step = (title, task, options?) => asVisitor(browser, title, task, options);
  const template = `${import.meta.dirname}/apps/react-router`;
  await terminal.run(
    `npx --yes create-react-router@${VERSION} . --template "${template}" --yes --no-install --no-git-init`,
  );
  const packages = [`"${tarball}"`, ...ROUTER.map((name) => `${name}@${VERSION}`), 'isbot@5', ...OTHERS];
  await terminal.run(`${NPM_INSTALL} ${packages.join(' ')}`);
  await terminal.run('react-router typegen && tsc');

  await test.step('the build exits with the service down and up, and prerenders for nobody', async () => {
    const about = () => readFileSync(app.path('build/client/about/index.html'), 'utf8');
    await service.close();
    await terminal.run('react-router build', variables);
    expect(about()).toContain('About <!-- -->fallback');
    await service.reopen();
    expect(await terminal.run('react-router build', variables)).not.toContain('exposure checkout');
    expect(about()).toContain('About <!-- -->none');
    expect(about()).not.toMatch(/hashValue|exposures|assignments|context\\/);
  });

  const site = await terminal.serve('react-router-serve build/server/index.js', variables);

  await step(
    'without JavaScript, two loaders render for one id',
    async ({ page, cookie }) => {
      const response = await page.goto(site.url);
      await expectHeading(page, 'express');
      await expect(page.locator('output')).toHaveText(await cookie(ID_COOKIE));
      expect(response.headers()['cache-control']).toBe('private');
    },
    NO_SCRIPT,
  );

  await step('one exposure, a sticky cookie and live updates', async ({ page, cookie, exposures }) => {
    await page.goto(site.url);
    await expect.poll(() => service.streamsOf('browser')).toHaveLength(1);
    await follow(page, 'About', 'About express');
    await follow(page, 'Home', 'express');
    const checkout = service.experiment('checkout', ['classic', 'express'], [1, 0]);
    service.publish({ greeting: { defaultValue: 'hello' }, checkout });
    await expect(page.getByRole('paragraph')).toHaveText('hello');
    await expect.poll(async () => (await page.request.get(site.url)).text()).toContain('<h1>express</h1><p>hello</p>');
    expect(exposures()).toEqual([`checkout ${await cookie(ID_COOKIE)}`]);
    service.publish();
  });

  await step('a prerendered page counts its own visitor', async ({ page, cookie, exposures }) => {
    await page.goto(`${site.url}/about`);
    await expectHeading(page, 'About express');
    const id = await cookie(ID_COOKIE);
    await follow(page, 'Home', 'express');
    await expect(page.locator('output')).toHaveText(id);
    expect(exposures()).toEqual([`checkout ${id}`]);
  });

  await step(
    'a guard refuses a forced variation, and its exposure is reported',
    async ({ page, cookie }) => {
      await page.goto(`${site.url}/lounge?reports=1`);
      await expect(page).toHaveURL(`${site.url}/`);
      await expect.poll(() => serverExposures(site)).toEqual([`reports ${await cookie(ID_COOKIE)}`]);
    },
    NO_SCRIPT,
  );

  await step('a kill switch takes the user off a guarded page', async ({ page }) => {
    service.publish({ reports: { defaultValue: true } });
    await expect.poll(async () => (await fetch(`${site.url}/lounge`)).text()).toContain('<h1>Lounge');
    await page.goto(`${site.url}/lounge`);
    await expect.poll(() => service.streamsOf('browser')).toHaveLength(1);
    await expectHeading(page, 'Lounge');
    service.publish();
    await expect(page).toHaveURL(`${site.url}/`);
  });

  await step("Playwright's overrides hold on both sides", async ({ page, exposures }) => {
    await setFlags(page, { checkout: 'tested' }, { url: site.url });
    expect(await (await page.goto(site.url)).text()).toContain('<h1>tested</h1>');
    await expect.poll(() => service.streamsOf('browser')).toHaveLength(1);
    await follow(page, 'About', 'About tested');
    expect(exposures()).toEqual([]);
  });

  await step('a link from `halyard link` holds on both sides, until it is turned off', async ({ page, exposures }) => {
    const printed = await terminal.run(`halyard link ${site.url}/ checkout=linked reports=true`, variables);
    expect(await (await page.goto(/^http\S+/m.exec(printed)[0])).text()).toContain('<h1>linked</h1>');
    await expect(page.getByText('A link overrides 2 flags')).toBeVisible();
    await follow(page, 'Lounge', 'Lounge');
    await follow(page, 'About', 'About linked');
    await follow(page, 'Home', 'linked');
    expect(exposures()).toEqual([]);
    await page.getByRole('button', { name: 'Turn off' }).click();
    await expectHeading(page, 'express');
    await expect(page.locator('halyard-link')).toHaveCount(0);
  });

  await site.stop();
  const dev = await terminal.serve('react-router dev --host 127.0.0.1 --port $PORT', variables);

  await step('hot reloads leave one client on each side, and one panel', async ({ page, problems }) => {
    const panels = page.locator('halyard-devtools');
    // Vite reloads the first page once it has bundled the dependencies, and what was loading fails.
    await page.goto(dev.url);
    await expect(panels).toHaveCount(1, { timeout: 90_000 });
    problems.length = 0;
    await page.reload();
    await expect(panels).toHaveCount(1, { timeout: 60_000 });
    await page.evaluate(() => (window.neverLoadedAgain = true));
    const source = readFileSync(app.path('app/flags.ts'), 'utf8');
    const streams = () => service.streamsOf('').map(({ url }) => url);
    for (const edit of [1, 2]) {
      writeFileSync(app.path('app/flags.ts'), source.replace('clientKey })', `clientKey: clientKey + ${edit} })`));
      const wanted = [`/sub/browser${edit}`, `/sub/server${edit}`];
      await expect.poll(async () => (await fetch(dev.url), streams().sort()), { timeout: 60_000 }).toEqual(wanted);
      await expect(panels).toHaveCount(1);
    }
    expect(await page.evaluate(() => window.neverLoadedAgain)).toBe(true);
    problems.splice(0, Infinity, ...problems.filter((text) => !text.includes('React DevTools')));
  });
});
