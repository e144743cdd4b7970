import { mountDevtools } from 'halyard-flags/devtools';
import { defineNuxtPlugin } from 'nuxt/app';
import { appSlot } from './contract';

export default defineNuxtPlugin({
  name: 'halyard:panel',
  enforce: 'pre',
  setup(app) {
    mountDevtools(appSlot(app).halyard!.client!);
  },
});
