import { createFlags } from 'halyard-flags/vue';
import { createApp } from 'vue';
import { client } from '../shared/client';
import App from './App.vue';
import { router } from './router';
import { customer } from './session';

createApp(App)
  .use(createFlags(client, { context: customer }))
  .use(router)
  .mount('#app');
