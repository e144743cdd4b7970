import { resolve } from 'node:path';

export default defineNuxtConfig({
  compatibilityDate: '2025-07-15',
  modules: ['halyard-flags/nuxt'],
  alias: { '@shared': resolve(import.meta.dirname, '../shared') },
  routeRules: {
    '/about': { prerender: true, headers: { 'cache-control': 'public, s-maxage=600' } },
    '/in-browser': { ssr: false },
  },
  app: { head: { link: [{ rel: 'icon', href: 'data:,' }], script: [{ src: '/account/settings.js' }] } },
  experimental: { componentIslands: true },
  devtools: { enabled: false },
  sourcemap: false,
});
