export default defineNuxtConfig({
  compatibilityDate: '2025-07-15',
  modules: ['halyard-flags/nuxt'],
  runtimeConfig: { public: { flagsUrl: 'http://127.0.0.1:4800' } },
  routeRules: { '/about': { prerender: true } },
  css: ['~/assets/site.css'],
  app: { head: { title: 'Leeward Sailing', htmlAttrs: { lang: 'en' }, link: [{ rel: 'icon', href: 'data:,' }] } },
  devtools: { enabled: false },
});
