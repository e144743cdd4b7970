// A budget for one realistic import of each entry: minified and gzipped, with lazy imports and without the peers.
const client = { 'dist/index.js': '{ createClient }' };
const growthbook = { ...client, 'dist/growthbook.js': '{ growthbook }' };
const react = { 'dist/react.js': '{ FlagProvider, useFeature, useFeatureValue, useFeatureIsOn }' };

const budgets = [
  ['the client alone', client, 9700],
  ['localFlags', { 'dist/index.js': '{ createClient, localFlags }' }, 14_900],
  ['growthbook', growthbook, 18_600],
  ['growthbookRemote', { ...client, 'dist/growthbook.js': '{ growthbookRemote }' }, 14_300],
  ['ofrep', { ...client, 'dist/ofrep.js': '{ ofrep }' }, 14_700],
  ['flagd, without the client', { 'dist/flagd.js': '{ flagd }' }, 8700, ['yaml']],
  ['unleash', { ...client, 'dist/unleash.js': '{ unleash }' }, 15_100],
  ['novi', { ...client, 'dist/novi.js': '{ novi }' }, 13_000],
  ['fromOpenFeature', { ...client, 'dist/openfeature.js': '{ fromOpenFeature }' }, 12_600],
  ...['posthog', 'launchdarkly', 'statsig', 'amplitude', 'firebase'].map((name) => [
    `${name}, without the client`,
    { [`dist/${name}.js`]: `{ ${name} }` },
    2000,
  ]),
  ['toSegment', { 'dist/integrations.js': '{ toSegment }' }, 400],
  ['growthbookWarehouse', { 'dist/integrations.js': '{ growthbookWarehouse }' }, 2400],
  ['a first chunk with lazyBackend', { 'dist/index.js': '{ createClient, lazyBackend }', ...react }, 12_100],
  ['a React app', { ...growthbook, ...react }, 20_600],
  [
    'an Angular app',
    { ...growthbook, 'dist/angular.mjs': '{ provideFlags, injectFeatureValue, BooleanFeatureFlagDirective }' },
    23_800,
  ],
  ['canMatchFlag', { 'dist/angular-router.mjs': '{ canMatchFlag }' }, 11_300],
  ['a Vue app', { ...growthbook, 'dist/vue.js': '{ createFlags, useFeatureValue, FeatureFlag }' }, 21_500],
  ['createTestClient', { 'dist/testing.js': '{ createTestClient }' }, 15_600],
  ['the Playwright fixture', { 'dist/playwright.js': '{ test, expect }' }, 13_800, ['node:*']],
  ['mountDevtools', { 'dist/devtools.js': '{ mountDevtools }' }, 11_100],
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
