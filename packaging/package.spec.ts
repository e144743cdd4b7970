import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { entries, specifier } from '../scripts/entries.mjs';
import { root } from '../scripts/run.mjs';
import { asLocked, test } from './freshApp';

const withoutPeers = Object.keys(entries)
  .filter((name) => !/^(react|next|nuxt|angular|vue|playwright)/.test(name))
  .map(specifier);

async function expectWorkingPackage(app) {
  app.copy('node');
  expect(await app.run('node read.mjs')).toBe('ahoy');
  expect(await app.run('node read.cjs')).toBe('ahoy');
  const loaded = JSON.parse(await app.run(`node entries.mjs ${withoutPeers.join(' ')}`));
  expect(loaded).toHaveLength(withoutPeers.length);
  for (const [imported, required] of loaded) {
    expect(imported).not.toEqual([]);
    expect(required).toEqual(imported);
  }

  await app.run('halyard init flags.yaml');
  await app.run('halyard check flags.yaml');
  expect(JSON.parse(await app.run('halyard eval flags.yaml'))).not.toEqual({});

  const installed = readdirSync(app.path('node_modules/halyard-flags'), { recursive: true }) as string[];
  expect(installed.filter((file) => !file.startsWith('dist')).sort()).toEqual([
    'CHANGELOG.md',
    'LICENSE',
    'README.md',
    'package.json',
  ]);
  expect(installed.filter((file) => /\.(test|spec)\.|example|fixture/.test(file))).toEqual([]);
}

test('the tarball works in Node, as ES module, CommonJS and command, and holds no tests or examples', async ({
  app,
}) => {
  await app.install();
  await expectWorkingPackage(app);
});

test('a local git URL gives the same package', { tag: '@matrix' }, async ({ app }) => {
  await app.install([], `git+${pathToFileURL(root)}`);
  await expectWorkingPackage(app);
});

test('Jest with jsdom needs no settings', async ({ app }) => {
  app.copy('jest');
  await app.install(
    asLocked('jest', 'jest-environment-jsdom', 'react', 'react-dom', '@testing-library/react', '@testing-library/dom'),
  );
  expect(JSON.parse(await app.run('jest --json'))).toMatchObject({ numPassedTests: 8, numFailedTests: 0 });
});

test('Vitest needs no settings', async ({ app }) => {
  app.copy('vitest');
  await app.install(['vitest@4.1.12', ...asLocked('vite')]);
  expect(JSON.parse(await app.run('vitest run --reporter=json'))).toMatchObject({ numPassedTests: 1, success: true });
});

test('the type tests pass under the newest TypeScript', { tag: '@matrix' }, async ({ app }) => {
  await app.install(['typescript@7']);
  expect(await app.run('tsc --version')).toMatch(/^Version 7\./);
  expect(await app.run(`tsc -p "${join(root, 'type-tests')}"`)).toBe('');
});
