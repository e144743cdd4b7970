// A budget for one realistic import of each entry: minified and gzipped, with lazy imports and without the peers.
const client = { 'dist/index.js': '{ createClient }' };
const growthbook = { ...client, 'dist/growthbook.js': '{ growthbook }' };

const budgets = [
  ['the client alone', client, 7300],
  ['localFlags', { 'dist/index.js': '{ createClient, localFlags }' }, 12_000],
  ['growthbook', growthbook, 15_200],
  ['growthbookRemote', { ...client, 'dist/growthbook.js': '{ growthbookRemote }' }, 11_400],
  ['ofrep', { ...client, 'dist/ofrep.js': '{ ofrep }' }, 11_700],
  ['flagd, without the client', { 'dist/flagd.js': '{ flagd }' }, 8000, ['yaml']],
  ['unleash', { ...client, 'dist/unleash.js': '{ unleash }' }, 12_500],
  ['novi', { ...client, 'dist/novi.js': '{ novi }' }, 11_000],
  ['fromOpenFeature', { ...client, 'dist/openfeature.js': '{ fromOpenFeature }' }, 9700],
  [
    'a React app',
    { ...growthbook, 'dist/react.js': '{ FlagProvider, useFeature, useFeatureValue, useFeatureIsOn }' },
    16_500,
  ],
  [
    'an Angular app',
    { ...growthbook, 'dist/angular.mjs': '{ provideFlags, injectFeatureValue, BooleanFeatureFlagDirective }' },
    19_200,
  ],
  ['canMatchFlag', { 'dist/angular-router.mjs': '{ canMatchFlag }' }, 5400],
  ['a Vue app', { ...growthbook, 'dist/vue.js': '{ createFlags, useFeatureValue, FeatureFlag }' }, 17_200],
  ['createTestClient', { 'dist/testing.js': '{ createTestClient }' }, 12_700],
  ['the Playwright fixture', { 'dist/playwright.js': '{ test, expect }' }, 12_300, ['node:*']],
  ['mountDevtools', { 'dist/devtools.js': '{ mountDevtools }' }, 8400],
];

export default budgets.map(([name, imports, bytes, ignore]) => ({
  name,
  import: imports,
  limit: `${bytes} B`,
  gzip: true,
  ignore,
  // The project's own settings would lead `halyard-flags` to its source.
  modifyEsbuildConfig: (config) => ({ ...config, tsconfigRaw: {} }),
}));
