import { createClient } from 'halyard-flags';
import { createFlags, flagGuard } from 'halyard-flags/vue';
import { createApp, h } from 'vue';
import { createRouter, createWebHistory } from 'vue-router';
import { loadSettings } from '../shared/account';
import { backendFor } from '../shared/backend';
import DraftForm from '../shared/DraftForm.vue';
import { logEvents } from '../shared/log';
import App from './App.vue';
import { user } from './session';

const settings = await loadSettings();
const client = createClient({ backend: backendFor(settings), timeout: settings.timeout });
logEvents(client);

const titled = (title: string) => ({ render: () => h('h1', title) });

const router = createRouter({
  history: createWebHistory(),
  routes: [
    { path: '/', component: titled('Home') },
    { path: '/about', component: titled('About') },
    { path: '/reports', component: titled('Reports'), beforeEnter: flagGuard(client, 'reports', { redirect: '/' }) },
    {
      path: '/form',
      component: DraftForm,
      beforeEnter: flagGuard(client, 'editor', { redirect: '/', updateOnConfigurationChanged: false }),
    },
  ],
});

createApp(App)
  .use(router)
  .use(createFlags(client, { context: user }))
  .mount('#app');
