import { execFileSync } from 'node:child_process';
import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

test('the shipped parsers read every kind of file, with no TypeScript and with one that has no parser', async () => {
  const app = project({
    'flags.yaml': 'script: 1\nangular: 1\nvue: 1\nforgotten: 1\n',
    'a.tsx': `useFeature('script')`,
    'a.html': `<p *booleanFeatureFlag="'angular'"></p>`,
    'a.vue': `<template><FeatureFlag flag="vue" /></template>`,
  });
  app.install();
  const bundle = `import('./scripts/parsers.mjs').then(({ bundleParsers }) => bundleParsers(process.cwd(), process.argv[1]))`;
  execFileSync(process.execPath, ['-e', bundle, app.path('node_modules/halyard-flags/dist/parsers')]);
  const expected = { findings: [{ code: 'unused', key: 'forgotten' }], possiblyUsed: [], skipped: [], code: 0 };
  expect(await app.report('scan', 'flags.yaml')).toMatchObject(expected);

  app.write('node_modules/typescript/package.json', { name: 'typescript', version: '7.0.0', exports: './version.js' });
  app.write('node_modules/typescript/version.js', 'exports.version = "7.0.0";');
  expect(await app.report('scan', 'flags.yaml')).toMatchObject(expected);
}, 60_000);
