import type { Routes } from '@angular/router';
import { canMatchFlag } from 'halyard-flags/angular-router';
import { Shop } from './shop';
import { Closed, TradeDesk } from './tradeDesk';

export const routes: Routes = [
  { path: '', component: Shop },
  { path: 'trade', component: TradeDesk, canMatch: [canMatchFlag('trade_desk', { redirect: '/closed' })] },
  { path: 'closed', component: Closed },
];
