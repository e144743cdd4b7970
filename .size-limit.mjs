// A budget for one realistic import of each entry: minified and gzipped, with lazy imports and without the peers.
const client = { 'dist/index.js': '{ createClient }' };
const growthbook = { ...client, 'dist/growthbook.js': '{ growthbook }' };

const budgets = [
  ['the client alone', client, 7400],
  ['localFlags', { 'dist/index.js': '{ createClient, localFlags }' }, 12_100],
  ['growthbook', growthbook, 15_300],
  ['growthbookRemote', { ...client, 'dist/growthbook.js': '{ growthbookRemote }' }, 11_500],
  ['ofrep', { ...client, 'dist/ofrep.js': '{ ofrep }' }, 11_800],
  ['flagd, without the client', { 'dist/flagd.js': '{ flagd }' }, 8000, ['yaml']],
  ['unleash', { ...client, 'dist/unleash.js': '{ unleash }' }, 12_600],
  ['novi', { ...client, 'dist/novi.js': '{ novi }' }, 11_000],
  ['fromOpenFeature', { ...client, 'dist/openfeature.js': '{ fromOpenFeature }' }, 9800],
  ...['posthog', 'launchdarkly', 'statsig', 'amplitude', 'firebase'].map((name) => [
    `${name}, without the client`,
    { [`dist/${name}.js`]: `{ ${name} }` },
    2000,
  ]),
  ['toSegment', { 'dist/integrations.js': '{ toSegment }' }, 400],
  ['growthbookWarehouse', { 'dist/integrations.js': '{ growthbookWarehouse }' }, 2400],
  [
    'a React app',
    { ...growthbook, 'dist/react.js': '{ FlagProvider, useFeature, useFeatureValue, useFeatureIsOn }' },
    16_600,
  ],
  [
    'an Angular app',
    { ...growthbook, 'dist/angular.mjs': '{ provideFlags, injectFeatureValue, BooleanFeatureFlagDirective }' },
    19_300,
  ],
  ['canMatchFlag', { 'dist/angular-router.mjs': '{ canMatchFlag }' }, 5600],
  ['a Vue app', { ...growthbook, 'dist/vue.js': '{ createFlags, useFeatureValue, FeatureFlag }' }, 17_400],
  ['createTestClient', { 'dist/testing.js': '{ createTestClient }' }, 12_900],
  ['the Playwright fixture', { 'dist/playwright.js': '{ test, expect }' }, 12_400, ['node:*']],
  ['mountDevtools', { 'dist/devtools.js': '{ mountDevtools }' }, 8900],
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
