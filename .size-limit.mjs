// A budget for one realistic import of each entry: minified and gzipped, with lazy imports and without the peers.
const client = { 'dist/index.js': '{ createClient }' };
const growthbook = { ...client, 'dist/growthbook.js': '{ growthbook }' };
const react = { 'dist/react.js': '{ FlagProvider, useFeature, useFeatureValue, useFeatureIsOn }' };

const budgets = [
  ['the client alone', client, 14_400],
  ['localFlags', { 'dist/index.js': '{ createClient, localFlags }' }, 19_200],
  ['growthbook', growthbook, 24_600],
  ['growthbookRemote', { ...client, 'dist/growthbook.js': '{ growthbookRemote }' }, 20_900],
  ['ofrep', { ...client, 'dist/ofrep.js': '{ ofrep }' }, 21_300],
  ['flagd, without the client', { 'dist/flagd.js': '{ flagd }' }, 10_400, ['yaml']],
  ['unleash', { ...client, 'dist/unleash.js': '{ unleash }' }, 21_500],
  ['novi', { ...client, 'dist/novi.js': '{ novi }' }, 19_400],
  ['fromOpenFeature', { ...client, 'dist/openfeature.js': '{ fromOpenFeature }' }, 17_300],
  ...['posthog', 'launchdarkly', 'statsig', 'amplitude', 'firebase'].map((name) => [
    `${name}, without the client`,
    { [`dist/${name}.js`]: `{ ${name} }` },
    2100,
  ]),
  ['toSegment', { 'dist/integrations.js': '{ toSegment }' }, 400],
  ['growthbookWarehouse', { 'dist/integrations.js': '{ growthbookWarehouse }' }, 2400],
  ['a first chunk with lazyBackend', { 'dist/index.js': '{ createClient, lazyBackend }', ...react }, 18_300],
  ['a React app', { ...growthbook, ...react }, 27_800],
  [
    'an Angular app',
    { ...growthbook, 'dist/angular.mjs': '{ provideFlags, injectFeatureValue, BooleanFeatureFlagDirective }' },
    32_000,
  ],
  ['canMatchFlag', { 'dist/angular-router.mjs': '{ canMatchFlag }' }, 22_800],
  ['a Vue app', { ...growthbook, 'dist/vue.js': '{ createFlags, useFeatureValue, FeatureFlag }' }, 28_700],
  ['createTestClient', { 'dist/testing.js': '{ createTestClient }' }, 19_800],
  ['the Playwright fixture', { 'dist/playwright.js': '{ test, expect }' }, 14_200, ['node:*']],
  ['mountDevtools', { 'dist/devtools.js': '{ mountDevtools }' }, 11_800],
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
