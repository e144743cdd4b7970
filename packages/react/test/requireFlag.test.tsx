/** @jest-environment ./test-support/jsdomWithFetch.mjs */
import * as tanStack from '@tanstack/react-router';
import { createClient, localFlags } from 'halyard-flags';
import { connectRouter, FlagProvider, requireFlag } from 'halyard-flags/react';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import * as reactRouter from 'react-router';
import { describeGuards } from '../../../test-support/guards';
import { manualBackend } from '../../../test-support/manualBackend';
import { until } from '../../../test-support/until';

const PATHS = ['/', '/reports', '/exports', '/plans', '/goodbye'];

// Without `act`, so that React schedules its renders as it does in an app.
function show(client, firstUser, children) {
  const container = document.createElement('div');
  const root = createRoot(container);
  let setUser;
  function App() {
    const [user, set] = useState(firstUser);
    setUser = set;
    if (user === 'unknown') return null;
    return (
      <FlagProvider client={client} context={user}>
        {children}
      </FlagProvider>
    );
  }
  root.render(<App />);
  return {
    page: () => container.textContent || undefined,
    setUser: (user) => setUser(user),
    close: () => root.unmount(),
  };
}

function withReactRouter(client, { path, user, options }, wrap = (guard) => guard) {
  const loader = wrap(requireFlag(client, 'reports', { redirect: '/plans', ...options }));
  const routes = PATHS.map((path) => ({
    path,
    element: path,
    HydrateFallback: () => null,
    ...(path.endsWith('ports') && { loader }),
  }));
  const router = reactRouter.createMemoryRouter(routes, { initialEntries: [path] });
  connectRouter(client, router);
  const app = show(client, user, <reactRouter.RouterProvider router={router} />);
  return {
    ...app,
    go: (to) => void router.navigate(to),
    reload: () => void router.revalidate(),
    back: () => void router.navigate(-1),
  };
}

function withTanStack(client, { path, user, options }, hook = 'beforeLoad') {
  const guard = requireFlag(client, 'reports', { redirect: '/plans', ...options });
  const root = tanStack.createRootRoute();
  const routes = PATHS.map((path) =>
    tanStack.createRoute({
      getParentRoute: () => root,
      path,
      component: () => path,
      ...(path.endsWith('ports') && { [hook]: guard }),
    }),
  );
  const history = tanStack.createMemoryHistory({ initialEntries: [path] });
  const router = tanStack.createRouter({ routeTree: root.addChildren(routes), history });
  connectRouter(client, router);
  const app = show(client, user, <tanStack.RouterProvider router={router} />);
  return {
    ...app,
    router,
    go: (to) => void router.navigate({ to }),
    reload: () => void router.invalidate(),
    back: () => history.back(),
  };
}

beforeAll(() => void (window.scrollTo = () => {}));

describe("as React Router's loader", () => describeGuards(withReactRouter));
describe("inside an app's own loader", () =>
  describeGuards((client, start) => withReactRouter(client, start, (guard) => (loading) => guard(loading))));
describe("as TanStack Router's beforeLoad", () => describeGuards(withTanStack));

describe.each(['beforeLoad', 'loader'])("a preload of TanStack Router's %s", (hook) => {
  async function preload() {
    const backend = localFlags({ reports: { rules: [{ key: 'trial', variations: [false, true], weights: [0, 1] }] } });
    const client = createClient({ backend, storage: false });
    const exposures = [];
    client.on('exposure', ({ result }) => exposures.push(result.hashValue));
    const app = withTanStack(client, { path: '/', user: { id: 'ann' }, options: {} }, hook);
    await until(() => app.page() === '/');
    await app.router.preloadRoute({ to: '/reports' });
    return { ...app, backend, exposures };
  }

  test('counts nobody until the page is opened', async () => {
    const app = await preload();
    expect(app.exposures).toEqual([]);
    app.go('/reports');
    await until(() => expect([app.page(), app.exposures]).toEqual(['/reports', ['ann']]));
    app.close();
  });

  test('is no pass for later', async () => {
    const app = await preload();
    app.backend.update({ reports: false });
    app.go('/reports');
    await until(() => expect(app.page()).toBe('/plans'));
    app.close();
  });
});

describe('under React Router', () => {
  function open(routes, user = { id: 'ann' }, backend = localFlags({ reports: true })) {
    const client = createClient({ backend, storage: false, timeout: 60_000 });
    const loader = requireFlag(client, 'reports', { redirect: '/plans' });
    const all = [...routes(loader), { path: '/plans' }].map((route) => ({
      ...route,
      element: route.path,
      HydrateFallback: () => null,
    }));
    const router = reactRouter.createMemoryRouter(all, { initialEntries: ['/reports'] });
    connectRouter(client, router);
    return { ...show(client, user, <reactRouter.RouterProvider router={router} />), router, backend, client };
  }

  test('a user is not refused for a visitor while the app shows a spinner in place of its provider', async () => {
    const backend = manualBackend();
    const app = open((loader) => [{ path: '/reports', loader }], 'unknown', backend);
    const peek = jest.spyOn(app.client, 'peek');
    backend.answer({ reports: { rules: [{ condition: { id: 'ann' }, force: true }] } });
    await until(() => expect(peek).toHaveBeenCalled());
    app.setUser({ id: 'ann' });
    await until(() => expect(app.page()).toBe('/reports'));
    app.close();
  });

  test('a route that never revalidates is left too', async () => {
    const app = open((loader) => [{ path: '/reports', loader, shouldRevalidate: () => false }]);
    await until(() => app.page() === '/reports');
    app.backend.update({ reports: false });
    await until(() => expect(app.page()).toBe('/plans'));
    app.close();
  });

  test("a page that was left does not load the present one's data again", async () => {
    const load = jest.fn(() => null);
    const app = open((loader) => [
      { path: '/reports', loader },
      { path: '/edit', loader: load },
    ]);
    await until(() => app.page() === '/reports');
    await app.router.navigate('/edit');
    app.backend.update({ reports: false });
    // The guard's own timer is older than this one.
    await new Promise((resolve) => setTimeout(resolve));
    await until(() => app.router.state.revalidation === 'idle');
    expect(load).toHaveBeenCalledTimes(1);
    app.close();
  });
});

test('a redirect may be a function of the loader, and any text stays in its address', async () => {
  const client = createClient({ backend: localFlags({}), context: {} });
  const loader = requireFlag(client, 'reports', {
    redirect: ({ request }) => `/plän?from=${new URL(request.url).pathname}`,
  });
  const routes = [{ path: '/reports', loader }, { path: '*' }];
  const router = reactRouter.createMemoryRouter(routes, { initialEntries: ['/reports'] });
  await until(() => expect(router.state.location).toMatchObject({ pathname: '/pl%C3%A4n', search: '?from=/reports' }));
});

test('connectRouter names what it takes', () => {
  expect(() => connectRouter(createClient(), {} as never)).toThrow('a data router of React Router');
});
