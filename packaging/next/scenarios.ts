import { appendFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import type { Browser } from '@playwright/test';
import { faults } from '../../test-support/faultyServer';
import { serveFolder } from '../site';
import { ann, bob, flagService } from './flagService';
import { loginChecks, prefetchChecks } from './loginChecks';
import { requestChecks, SECRET } from './requestChecks';
import { build, serve, type FreshApp, type Setup } from './site';
import { ask, expect, openTab, runChecks, type Check } from './stage';
import { cacheChecks, staticChecks } from './staticChecks';

type Service = Awaited<ReturnType<typeof flagService>>;
type Scenario = (app: FreshApp, setup: Setup, browser: Browser) => Promise<void>;

export function scenario(
  command: 'start' | 'dev',
  checks: Record<string, Check>,
  prepare?: (app: FreshApp, setup: Setup, service: Service) => Promise<void>,
): Scenario {
  return async (app, setup, browser) => {
    const service = await flagService();
    try {
      await prepare?.(app, setup, service);
      const site = await serve(app, setup, service.url, command);
      await runChecks({ ...setup, app, site, service, browser }, checks).finally(site.stop);
      expect(site.printed()).not.toMatch(/error|\[halyard\]/i);
    } finally {
      await service.close();
    }
  };
}

const builtVariants = (app: FreshApp) =>
  (readdirSync(app.path('.next/server/app/variants'), { recursive: true }) as string[]).filter((file) =>
    /^[\w-]+.landing\.html$/.test(file),
  );

export const production = scenario(
  'start',
  { ...cacheChecks, ...requestChecks, ...staticChecks, ...loginChecks, ...prefetchChecks },
  async (app, setup, service) => {
    const printed = await build(app, setup, service.url);
    expect.soft(printed).not.toMatch(/Compiled with warnings|encountered \d+ warning|\[halyard\]/);
    expect.soft(printed).toMatch(/○ \/\s/);
    // Two experiments of two variations, and the variant without flags.
    expect.soft(builtVariants(app)).toHaveLength(5);
    const scripts = (readdirSync(app.path('.next/static'), { recursive: true }) as string[]).filter((file) =>
      file.endsWith('.js'),
    );
    expect
      .soft(scripts.filter((file) => readFileSync(app.path('.next/static', file), 'utf8').includes(SECRET)))
      .toEqual([]);
    if (!setup.cacheComponents) return;
    const shell = (name: string) => readFileSync(app.path(`.next/server/app/${name}.html`), 'utf8');
    expect.soft(shell('hooks')).toMatch(/<h1>Hooks<\/h1>.*<p>Waiting<\/p>/);
    expect.soft(shell('gate')).toContain('<h1>Gate</h1>');
    expect.soft(shell('plain')).toContain('<h1>Plain</h1>');
  },
);

/** The build meets a flag service that never answers, and the variants are built when they are first asked for. */
export const builtInAnOutage = scenario('start', staticChecks, async (app, setup, service) => {
  service.fault = faults.hang;
  await build(app, setup, service.url);
  expect(builtVariants(app)).toHaveLength(1);
  service.fault = undefined;
});

/** `output: 'export'` has no server, so everybody is an anonymous visitor. */
export const exported: Scenario = async (app, setup, browser) => {
  for (const path of ['proxy.ts', 'pages', ...readdirSync(app.path('app')).map((name) => `app/${name}`)]) {
    if (!/layout|favicon|browser/.test(path)) rmSync(app.path(path), { recursive: true });
  }
  app.copy('next-export');
  const service = await flagService();
  await build(app, setup, service.url);
  const site = await serveFolder(app.path('out'));
  const tab = await openTab({ browser, site });
  await tab.visitAs(bob);
  for (const path of ['/', '/browser.html']) {
    await tab.page.goto(path);
    await expect(tab.shown('button')).toHaveText('green');
    await tab.expectExposures(`button green ${bob.id}`);
  }
  expect(tab.messages.filter((message) => message.includes('[halyard]'))).toEqual([]);
  await tab.context.close();
  await Promise.all([site.close(), service.close()]);
};

export const hotReloadChecks: Record<string, Check> = {
  async 'hot reload leaves one client on each side, and both stay live'({ app, service }, tab) {
    await tab.visitAs(ann);
    await tab.page.goto('/gate');
    await tab.expectExposures(`hero a ${ann.id}`);
    for (const edit of [1, 2]) {
      appendFileSync(app.path('flags/backend.ts'), `Object.assign(globalThis, { edit: ${edit} });\n`);
      await tab.page.waitForFunction(`window.edit === ${edit}`);
      service.publish({ notice: { defaultValue: `Edit ${edit}` } });
      await expect(tab.shown('notice')).toHaveText(`Edit ${edit}`);
    }
    await expect.poll(() => service.openStreams('browser')).toBe(1);
    // Before Next.js 16, middleware has a sandbox, and so a client, of its own.
    await expect.poll(() => service.openStreams('server')).toBeLessThanOrEqual(2);
  },
};

export const development = scenario('dev', {
  // A page that is open while another is first compiled would reload.
  async 'every route compiles'(stage) {
    const paths = '/ /hooks /gate /plain /account /browser /landing /classic /still /offer /api/check /api/classic';
    await Promise.all(['/members', '/api/cached', '/api/bare'].map((path) => ask(stage, path, ann)));
    for (const path of paths.split(' ')) expect((await ask(stage, path, ann)).status, path).toBe(200);
  },
  ...requestChecks,
  ...staticChecks,
  ...loginChecks,
  ...hotReloadChecks,
});
