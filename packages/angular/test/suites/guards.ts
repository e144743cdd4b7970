import { Location } from '@angular/common';
import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideLocationMocks } from '@angular/common/testing';
import { provideRouter, Router } from '@angular/router';
import { canMatchFlag } from 'halyard-flags/angular-router';
import { describeGuards } from '../../../../test-support/guards';
import { until } from '../../../../test-support/until';
import { local } from '../clients';
import { provide } from '../setup';

function open(config, routes) {
  TestBed.resetTestingModule();
  provide(config, provideRouter(routes.map((route) => ({ children: [], ...route }))), provideLocationMocks());
  return TestBed.inject(Router);
}

// One route for both pages, as a guarded parent is for its children.
const guarded = (consumed) => (consumed[0]?.path.endsWith('ports') ? { consumed } : null);

describeGuards((client, { path, user: firstUser, options }) => {
  const user = signal(firstUser);
  const guard = canMatchFlag('reports', { redirect: '/plans', ...options });
  const router = open({ client, context: user }, [{ matcher: guarded, canMatch: [guard] }, { path: '**' }]);
  const go = (to) => void router.navigateByUrl(to);
  router.setUpLocationChangeListener();
  go(path);
  return {
    go,
    page: () => (router.routerState.snapshot.root.firstChild ? router.url.split('?')[0] : undefined),
    setUser: user.set,
    reload: () => go('/reports?again=1'),
    back: () => TestBed.inject(Location).back(),
    close: () => TestBed.resetTestingModule(),
  };
});

test.each([
  ['goes to the next route of its address', [{ path: 'start', title: 'old' }], '/start old'],
  ['goes home where no other route matches', [], '/ home'],
])('an open page whose guard has no redirect %s', async (_, others, expected) => {
  const { client, backend } = local({ start: true });
  const routes = [
    { path: 'start', title: 'new', canMatch: [canMatchFlag('start')] },
    ...others,
    { path: '', title: 'home' },
  ];
  const router = open({ client }, routes);
  await router.navigateByUrl('/start');
  backend.update({ start: false });
  await until(() => expect(`${router.url} ${router.routerState.snapshot.root.firstChild.title}`).toBe(expected));
});
