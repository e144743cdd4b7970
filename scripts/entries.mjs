/** The package's entry points: file name in `dist`, and source module under `packages`. */
export const entries = {
  index: 'core/src/index',
  growthbook: 'backends/src/growthbook/index',
  ofrep: 'backends/src/ofrep/index',
  flagd: 'backends/src/flagd/index',
  unleash: 'backends/src/unleash/index',
  novi: 'backends/src/novi/index',
  openfeature: 'backends/src/openfeature/index',
  posthog: 'backends/src/vendors/posthog',
  launchdarkly: 'backends/src/vendors/launchdarkly',
  statsig: 'backends/src/vendors/statsig',
  amplitude: 'backends/src/vendors/amplitude',
  firebase: 'backends/src/vendors/firebase',
  'server-sdks': 'backends/src/vendors/server/index',
  integrations: 'integrations/src/index',
  server: 'server/src/index',
  browser: 'server/src/browser/index',
  react: 'react/src/index',
  next: 'next/src/index',
  'next-client': 'next/src/client/index',
  angular: 'angular/src/index',
  'angular-router': 'angular/src/router',
  'angular-ssr': 'angular/src/ssr/index',
  vue: 'vue/src/index',
  nuxt: 'nuxt/src/index',
  testing: 'testing/src/index',
  playwright: 'testing/src/playwright/index',
  devtools: 'devtools/src/index',
};

/** The name under which users import an entry. */
export const specifier = (name) => (name === 'index' ? 'halyard-flags' : `halyard-flags/${name}`);

/** Angular and Nuxt load ES modules only. */
export const isEsmOnly = (name) => /^(angular|nuxt)/.test(name);
