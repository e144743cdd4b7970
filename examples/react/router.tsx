import { connectRouter, requireFlag } from 'halyard-flags/react';
import { createHashRouter } from 'react-router';
import { client } from '../shared/client';
import { App } from './App';
import { Shop } from './Shop';
import { Closed, TradeDesk } from './TradeDesk';

export const router = createHashRouter([
  {
    Component: App,
    HydrateFallback: () => null,
    children: [
      { index: true, Component: Shop },
      { path: 'trade', Component: TradeDesk, loader: requireFlag(client, 'trade_desk', { redirect: '/closed' }) },
      { path: 'closed', Component: Closed },
    ],
  },
]);

connectRouter(client, router);
