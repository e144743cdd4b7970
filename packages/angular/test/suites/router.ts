import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import { canMatchFlag } from 'halyard-flags/angular-router';
import { local, manual, remote, trial } from '../clients';
import { provide, settle } from '../setup';

/** Routes in which `/page` is guarded. `visit` gives the URL and the name of the route that it ends at. */
function route(config, guard) {
  const routes = [
    { path: 'page', canMatch: [guard], data: { name: 'guarded' }, children: [] },
    { path: '**', data: { name: 'next' }, children: [] },
  ];
  provide(config, provideRouter(routes));
  const router = TestBed.inject(Router);
  return async (url = '/page') => {
    await router.navigateByUrl(url);
    return `${router.url} ${router.routerState.snapshot.root.firstChild?.data.name}`;
  };
}

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

describe('canMatchFlag', () => {
  test.each([
    [true, undefined, 'guarded'],
    ['text', undefined, 'guarded'],
    [false, undefined, 'next'],
    [undefined, undefined, 'next'],
    [0, 0, 'guarded'],
    [1, 0, 'next'],
    [undefined, 0, 'next'],
    [undefined, '', 'next'],
    [false, false, 'guarded'],
    [{ a: [1] }, { a: [1] }, 'guarded'],
  ])('for a flag that is %j and the value %j leads to the %s route', async (flag, value, name) => {
    const visit = route({ client: local(flag === undefined ? {} : { a: flag }).client }, canMatchFlag('a', { value }));
    expect(await visit()).toBe(`/page ${name}`);
  });

  test.each([
    ['a URL', '/pricing?from=page'],
    ['a function', (_, segments) => `/pricing?from=${segments[0].path}`],
    [
      'a function that injects',
      ({ path }) => inject(Router).createUrlTree(['/pricing'], { queryParams: { from: path } }),
    ],
  ])('redirects to %s', async (_, redirect) => {
    const visit = route({ client: local({}).client }, canMatchFlag('a', { redirect }));
    expect(await visit()).toBe('/pricing?from=page next');
  });

  test('waits for the flags of its domain, and fires the exposure', async () => {
    const { client, backend, exposures } = manual();
    const guard = canMatchFlag('cta', { value: 'b', domain: 'user' });
    const arrival = route({ client: local({}).client, domains: { user: client } }, guard)();
    await nextTask();
    backend.answer({ cta: trial });
    expect([await arrival, exposures]).toEqual(['/page guarded', ['u1 b']]);
  });

  test('goes on without flags when the wait has ended', async () => {
    expect(await route({ client: manual({ timeout: 5 }).client }, canMatchFlag('a'))()).toBe('/page next');
  });

  test('without `fresh` decides from cached flags', async () => {
    const { client, backend } = manual();
    backend.answer({ a: true }, { cached: true });
    expect(await route({ client }, canMatchFlag('a', { fresh: false }))()).toBe('/page guarded');
    await client.close();
  });

  test.each([
    ['cached flags', ({ backend }) => backend.answer({ a: false }, { cached: true })],
    ['a new context', ({ backend, client }) => (backend.answer({ a: false }), void client.setContext({ id: 'u2' }))],
  ])('waits for the backend to confirm %s', async (_, prepare) => {
    const { client, backend } = remote();
    prepare({ client, backend });
    const arrival = route({ client }, canMatchFlag('a'))();
    await nextTask();
    backend.answer({ a: true });
    expect(await arrival).toBe('/page guarded');
  });

  test('fires no exposure for a navigation that was abandoned during the wait', async () => {
    const { client, backend, exposures } = manual();
    const visit = route({ client }, canMatchFlag('cta'));
    const abandoned = visit();
    await nextTask();
    expect(await visit('/elsewhere')).toBe('/elsewhere next');
    backend.answer({ cta: trial });
    await abandoned;
    await settle();
    expect(exposures).toEqual([]);
  });
});
