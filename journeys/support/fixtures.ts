import { writeFileSync } from 'node:fs';
import { test as base, type BrowserContextOptions } from '@playwright/test';
import { startNginx } from './nginx';
import { startSite, type Choices, type Site } from './site';
import { createVisitor, type Visitor } from './visitor';

interface WorkerFixtures {
  /** The app under test, which `projects.mjs` chooses. */
  build: string;
  variant: string | undefined;
  /** The sites that earlier tests have left as they found them, by their settings. A server takes a while to start. */
  idleSites: Map<string, Site>;
}

interface Fixtures {
  /** Two options for the app's settings, so that a group of tests and one test in it can each choose some. */
  setUp: Choices;
  settings: Choices;
  /** Whether the test needs a server that has not had a request yet. */
  newSite: boolean;
  site: Site;
  nginx: Awaited<ReturnType<typeof startNginx>>;
  /** Opens another browser on the site. The test fails if its pages break a rule of `Visitor.verify`. */
  newVisitor(options?: BrowserContextOptions): Promise<Visitor>;
  visitor: Visitor;
}

export const test = base.extend<Fixtures, WorkerFixtures>({
  build: ['', { option: true, scope: 'worker' }],
  variant: [undefined, { option: true, scope: 'worker' }],
  setUp: [{}, { option: true }],
  settings: [{}, { option: true }],
  newSite: [false, { option: true }],

  idleSites: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const sites = new Map<string, Site>();
      await use(sites);
      await Promise.all([...sites.values()].map((site) => site.stop()));
    },
    { scope: 'worker' },
  ],

  async site({ build, variant, setUp, settings, newSite, idleSites }, use, info) {
    const choices = { ...setUp, ...settings };
    const key = JSON.stringify([choices, newSite]);
    const site = idleSites.get(key) ?? (await startSite(build, variant, choices));
    idleSites.delete(key);
    site.accounts.reset();
    await use(site);
    if (info.status !== 'passed') writeFileSync(info.outputPath('server.log'), site.app.printed() + site.app.errors());
    if (info.status === 'passed' && !newSite && !site.service.hasChanged()) idleSites.set(key, site);
    else await site.stop();
  },

  async nginx({ site }, use) {
    const nginx = await startNginx(site.app.url, site.accounts.url);
    await use(nginx);
    await nginx.stop();
  },

  async newVisitor({ browser, site, nginx }, use, info) {
    const visitors: Visitor[] = [];
    await use(async (options) => {
      visitors.push(await createVisitor(await browser.newContext(options), options?.baseURL ?? nginx.url, site));
      return visitors.at(-1)!;
    });
    let passed = false;
    try {
      if (info.status === 'passed') for (const visitor of visitors) await visitor.verify();
      passed = info.status === 'passed';
    } finally {
      const transcript = visitors.flatMap((visitor) => visitor.transcript()).join('\n\n');
      if (!passed) writeFileSync(info.outputPath('browser.log'), transcript);
      await Promise.all(visitors.map(({ page }) => page.context().close()));
    }
  },

  visitor: async ({ newVisitor }, use) => use(await newVisitor()),
});
