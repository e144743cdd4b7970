import { flagGuard } from 'halyard-flags/vue';
import { createRouter, createWebHashHistory } from 'vue-router';
import { client } from '../shared/client';
import ClosedPage from './ClosedPage.vue';
import ShopPage from './ShopPage.vue';
import TradeDesk from './TradeDesk.vue';

export const router = createRouter({
  history: createWebHashHistory(),
  routes: [
    { path: '/', component: ShopPage },
    { path: '/trade', component: TradeDesk, beforeEnter: flagGuard(client, 'trade_desk', { redirect: '/closed' }) },
    { path: '/closed', component: ClosedPage },
  ],
});
