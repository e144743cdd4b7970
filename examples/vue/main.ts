import { createFlags } from 'halyard-flags/vue';
import { createApp } from 'vue';
import { client } from '../shared/client';
import App from './App.vue';

createApp(App).use(createFlags(client)).mount('#app');
