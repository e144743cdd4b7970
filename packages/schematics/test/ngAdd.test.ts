import { resolve } from 'node:path';
import { SchematicTestRunner, UnitTestTree } from '@angular-devkit/schematics/testing';
import { lastValueFrom } from 'rxjs';
import { ngAdd } from '../src';

// An ES module, which the schematics' test runner loads for tasks that never run here.
jest.mock('ora', () => ({}));

const runner = new SchematicTestRunner(
  '@schematics/angular',
  resolve('node_modules/@schematics/angular/collection.json'),
);

/** A workspace from Angular's own generator. */
async function workspace(...applications) {
  let tree = await runner.runSchematic('workspace', { name: 'shop', version: '21.0.0', newProjectRoot: '' });
  for (const options of applications) tree = await runner.runSchematic('application', options, tree);
  return tree;
}

const add = async (tree, options = {}) => new UnitTestTree(await lastValueFrom(runner.callRule(ngAdd(options), tree)));
const contents = (tree) => Object.fromEntries(tree.files.map((file) => [file, tree.readContent(file)]));

test.each([
  ['a standalone app', {}, 'app.config.ts', 'provideFlags', 'angular'],
  ['an app of modules', { standalone: false }, 'app-module.ts', 'provideFlags', 'angular'],
  ['a standalone app with SSR', { ssr: true }, 'app.config.ts', 'provideSsrFlags', 'angular-ssr'],
  ['an app of modules with SSR', { ssr: true, standalone: false }, 'app-module.ts', 'provideSsrFlags', 'angular-ssr'],
])('%s gets its provider in one file, and twice changes nothing', async (_, options, file, provider, entry) => {
  const tree = await workspace({ name: 'web', ...options });
  const before = contents(tree);
  const after = contents(await add(tree));
  const path = `/web/src/app/${file}`;
  expect(Object.keys(after).filter((name) => after[name] !== before[name])).toEqual([path]);
  expect(after[path]).toContain(`import { ${provider} } from 'halyard-flags/${entry}';`);
  expect(after[path]).toMatch(new RegExp(`providers: \\[[^\\]]*${provider}\\(\\{`));
  expect(contents(await add(tree))).toEqual(after);
});

test.each([
  ['flags.ts', 'export const flags = provideFlags({ client });', false],
  ['flags.ts', 'export const flags = FlagsModule.forRoot({ client });', false],
  ['flags.ts', "const all = 'files/*'; export const flags = provideFlags({ client }); /* on */", false],
  ['flags.ts', '// provideFlags({ client })\n/* provideFlags({ client }) */', true],
  ['flags.spec.ts', 'provideFlags({ client });', true],
  ['admin.routes.ts', 'export default [{ providers: [provideFlags({ client })] }];', true],
])('with %s holding `%s`, adding a provider is %s', async (file, code, added) => {
  const tree = await workspace({ name: 'web' });
  tree.create(`/web/src/app/${file}`, `import * as halyard from 'halyard-flags/angular';\n${code}`);
  expect((await add(tree)).readContent('/web/src/app/app.config.ts').includes('provideFlags(')).toBe(added);
});

test('among several applications, it changes the one that is named', async () => {
  const tree = await workspace({ name: 'web' }, { name: 'admin' });
  await expect(add(tree)).rejects.toThrow('Choose one with --project: web, admin.');
  await expect(add(tree, { project: 'nope' })).rejects.toThrow('"nope" is no application');
  const after = await add(tree, { project: 'admin' });
  expect(after.files.filter((file) => after.readContent(file).includes('halyard'))).toEqual([
    '/admin/src/app/app.config.ts',
  ]);
});

test('a workspace without an application is refused', async () => {
  await expect(add(await workspace())).rejects.toThrow('This workspace has no application.');
});
