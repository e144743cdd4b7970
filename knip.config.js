// The package's entries are found through `exports`.
export default {
  entry: [
    'packages/cli/src/{,page/}main.ts',
    'examples/*/main.{ts,tsx}',
    'examples/*/*.config.mjs',
    'examples/next/{app/**,proxy.ts,flags/register.ts}',
    'examples/shared/*.d.ts',
    '**/*.{test,spec}.{ts,tsx}',
    // What is run, bundled or compiled by its path.
    'scripts/*.{mjs,d.ts}',
    'packages/bench/**/*.mjs',
    'packages/*/browser/**',
    'packages/**/*Script.ts',
    'packages/*/test/**/pages/**',
    'packages/testing/src/page/index.ts',
    'packages/nuxt/src/runtime/*',
    'packages/schematics/src/index.ts',
    'type-tests/**',
    'journeys/build.setup.ts',
    'test-support/jsdomWithFetch.mjs',
  ],
  ignore: ['packaging/apps/**', 'journeys/apps/**', 'examples/nuxt/**'],
  ignoreDependencies: [
    // Run by name, from `scripts`.
    '@angular/build',
    '@angular/cli',
    '@arethetypeswrong/cli',
    'publint',
    'vue-tsc',
    // Imported by the text that the benchmark bundles.
    '@unleash/proxy-client-react',
    'unleash-proxy-client',
    // Imported by the text that a browser test bundles.
    '@openfeature/flagd-web-provider',
    '@openfeature/go-feature-flag-web-provider',
    // Imported by the Angular app in `journeys`.
    '@angular/ssr',
    // Imported by what Angular's compiler writes.
    'tslib',
    // A Nuxt app has these; `packages/nuxt/src/host.d.ts` declares what is used of them.
    'nuxt',
    'nitropack',
    'h3',
    // Imported by the manual's samples.
    'react-router',
    // Jest's short name for its environment.
    'jsdom',
  ],
  // A page's script, the files that the Nuxt module generates, and an environment that Jest finds from the root.
  ignoreUnresolved: ['/app.js', /^#halyard\//, './test-support/jsdomWithFetch.mjs'],
  ignoreExportsUsedInFile: true,
};
