import { DestroyRef, inject } from '@angular/core';
import { Routes } from '@angular/router';
import { createClient } from 'halyard-flags';
import { provideFlags } from 'halyard-flags/angular';
import { canMatchFlag } from 'halyard-flags/angular-router';
import { growthbook } from 'halyard-flags/growthbook';
import { FLAGS_URL, logExposures } from './flags';
import { ForPros, Home, Lazy } from './pages';

/** A client for each request, so the server must wait for its flags each time. */
function client() {
  const client = createClient({ backend: growthbook({ apiHost: FLAGS_URL, clientKey: 'route' }) });
  logExposures(client);
  inject(DestroyRef).onDestroy(client.close);
  return client;
}

export const routes: Routes = [
  { path: '', component: Home },
  { path: 'static', component: Home },
  { path: 'lazy', component: Lazy },
  { path: 'reports', component: ForPros, canMatch: [canMatchFlag('reports', { redirect: '/lazy' })] },
  { path: 'static-pro', component: ForPros, canMatch: [canMatchFlag('pro', { redirect: '/static' })] },
  { path: 'own', component: Lazy, providers: [provideFlags({ client, context: { id: 'team' } })] },
];
