// A budget for one realistic import of each entry: minified and gzipped, with lazy imports and without the peers.
const client = { 'dist/index.js': '{ createClient }' };
const growthbook = { ...client, 'dist/growthbook.js': '{ growthbook }' };

const budgets = [
  ['the client alone', client, 7000],
  ['localFlags', { 'dist/index.js': '{ createClient, localFlags }' }, 11_600],
  ['growthbook', growthbook, 15_000],
  ['growthbookRemote', { ...client, 'dist/growthbook.js': '{ growthbookRemote }' }, 11_000],
  ['ofrep', { ...client, 'dist/ofrep.js': '{ ofrep }' }, 11_500],
  ['flagd, without the client', { 'dist/flagd.js': '{ flagd }' }, 15_000, ['yaml']],
  ['unleash', { ...client, 'dist/unleash.js': '{ unleash }' }, 12_400],
  ['novi', { ...client, 'dist/novi.js': '{ novi }' }, 11_000],
  ['fromOpenFeature', { ...client, 'dist/openfeature.js': '{ fromOpenFeature }' }, 9500],
  [
    'a React app',
    { ...growthbook, 'dist/react.js': '{ FlagProvider, useFeature, useFeatureValue, useFeatureIsOn }' },
    16_200,
  ],
  [
    'an Angular app',
    { ...growthbook, 'dist/angular.mjs': '{ provideFlags, injectFeatureValue, BooleanFeatureFlagDirective }' },
    19_000,
  ],
  ['canMatchFlag', { 'dist/angular-router.mjs': '{ canMatchFlag }' }, 6000],
  ['a Vue app', { ...growthbook, 'dist/vue.js': '{ createFlags, useFeatureValue, FeatureFlag }' }, 17_000],
  ['createTestClient', { 'dist/testing.js': '{ createTestClient }' }, 13_000],
  ['the Playwright fixture', { 'dist/playwright.js': '{ test, expect }' }, 13_000, ['node:*']],
  ['mountDevtools', { 'dist/devtools.js': '{ mountDevtools }' }, 9000],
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
