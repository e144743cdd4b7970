import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { startSite } from './site';

const root = join(import.meta.dirname, '../../..');

/** Makes a project that has the built package, and Playwright, as its only dependencies. */
function install(folder: string) {
  const modules = join(folder, 'node_modules');
  cpSync(join(import.meta.dirname, 'project'), folder, { recursive: true });
  for (const name of ['package.json', 'dist']) {
    cpSync(join(root, name), join(modules, 'halyard-flags', name), { recursive: true });
  }
  mkdirSync(join(modules, '@playwright'));
  symlinkSync(join(root, 'node_modules/@playwright/test'), join(modules, '@playwright/test'), 'junction');
  cpSync(join(import.meta.dirname, 'app.ts'), join(folder, 'app.ts'));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(folder, 'tsconfig.json'), '{}');
}

/** The results in a JSON report, by title. */
const resultsOf = ({ suites = [], specs = [] }, titles = []) => [
  ...specs.map(({ title, tests }) => [
    [...titles.slice(1), title].join(' > '),
    { ...tests[0], ...tests[0].results[0] },
  ]),
  ...suites.flatMap((suite) => resultsOf(suite, [...titles, suite.title])),
];

test('a project runs the built helpers against a minified app, as ES module and CommonJS', async ({
  launchOptions,
}, testInfo) => {
  test.slow();
  const cwd = testInfo.outputPath('project');
  install(cwd);
  const site = await startSite(join(cwd, 'app.ts'), { minify: true, tsconfig: join(cwd, 'tsconfig.json') });
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PW_|TEST_|PLAYWRIGHT_JSON_)/.test(name));
  const env = { ...Object.fromEntries(inherited), SITE: site.url, LAUNCH: JSON.stringify(launchOptions) };
  const args = ['node_modules/@playwright/test/cli.js', 'test', '--reporter=json'];
  const report = await new Promise<string>((resolve) =>
    execFile(process.execPath, args, { cwd, env }, (_failed, stdout, stderr) => resolve(stdout || stderr)),
  );
  await site.close();

  const { errors, ...top } = JSON.parse(report);
  expect(errors).toEqual([]);
  const results = Object.fromEntries(resultsOf(top));
  const each = (pick) => Object.fromEntries(Object.entries(results).map(([title, result]) => [title, pick(result)]));
  expect(each(({ status, error }) => error?.message ?? status)).toEqual({
    layers: 'passed',
    'theme=dark, banner=false > variant': 'passed',
    'theme="", banner=false > variant': 'passed',
    rules: 'passed',
    typo: 'passed',
    failure: expect.stringContaining("Received: theme = 'file' (override)"),
    commonjs: 'passed',
    'plain failure': expect.stringContaining('Expected: an exposure of none'),
  });

  // Neither a prerequisite nor a project's flag for another page is a typo.
  const read = 'Flags read: "banner", "theme", "limit".';
  expect(each(({ annotations }) => annotations.map(({ description }) => description))).toEqual({
    ...each(() => []),
    typo: [
      `The override of "baner" was never read. Is it misspelt? ${read}`,
      `The override of "checkout" was never read. ${read}`,
    ],
    'plain failure': [`The override of "thme" was never read. Is it misspelt? ${read}`],
  });
  expect(results.typo.stderr[0].text).toContain('[halyard] The override of "baner"');

  const attached = ({ attachments }) =>
    attachments.filter(({ name }) => name === 'flags').map(({ body }) => JSON.parse(atob(body)));
  expect(each(attached)).toEqual({
    ...each(() => []),
    failure: [
      {
        status: 'ready',
        overrides: { limit: 1, elsewhere: 2, theme: 'file' },
        evaluated: {
          banner: { value: true, source: 'defaultValue', reason: 'STATIC' },
          theme: { value: 'file', source: 'override', reason: 'STATIC' },
          limit: { value: 1, source: 'override', reason: 'STATIC' },
          checkout: expect.objectContaining({ value: 'new', source: 'experiment' }),
        },
        exposures: [{ experiment: 'checkout-test', variation: '1', value: 'new' }],
      },
    ],
    'plain failure': [expect.objectContaining({ overrides: { thme: 'dark' } })],
  });
});
