export default defineNuxtConfig({
  compatibilityDate: '2025-07-15',
  srcDir: 'app',
  serverDir: 'server',
  devtools: { enabled: false },
  app: { head: { link: [{ rel: 'icon', href: 'data:,' }] } },
  experimental: { componentIslands: true },
  modules: ['halyard-flags/nuxt'],
  runtimeConfig: { linkSecret: '', testOverrides: false, public: { apiHost: process.env.FLAGS_URL } },
  routeRules: {
    '/static': { prerender: true },
    '/static-pro': { prerender: true },
    '/spa': { ssr: false },
    '/cached': { swr: 600 },
    // As a rule for the whole site would, this covers the module's own route.
    '/_halyard/**': { swr: 600, headers: { 'cache-control': 'public, s-maxage=600' } },
    '/cdn': { headers: { 'cache-control': 'public, s-maxage=600' } },
  },
});
