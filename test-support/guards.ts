import fc from 'fast-check';
import { createClient, type ContextInput, type FlagClient, type GuardOptions } from 'halyard-flags';
import { manualBackend } from './manualBackend';
import { until } from './until';

/** An app with a real router, whose `/reports` and `/exports` have guards on the flag `reports` that redirect to `/plans`. */
export interface RoutedApp {
  /** Starts a navigation. The other paths are open to all. */
  go(path: string): void;
  /** The path whose page is shown, once the router has one. */
  page(): string | undefined;
  /** Changes the app's own state, which its provider has as `context`. */
  setUser(user: ContextInput): void;
  /** Has the router load the open page again, as a change of its query does. */
  reload(): void;
  back(): void;
  close(): unknown;
}

export type OpenApp = (
  client: FlagClient,
  start: { path: string; user: ContextInput; options: GuardOptions },
) => RoutedApp | Promise<RoutedApp>;

const pro = { id: 'pro', plan: 'pro' };
const free = { id: 'free', plan: 'free' };
const forPro = (on = true) => ({
  reports: {
    defaultValue: false,
    rules: [{ key: 'trial', condition: { plan: 'pro' }, variations: [false, on], weights: [0, 1] }],
  },
});

/** Defines the tests that the guard must pass under every router. */
export function describeGuards(open: OpenApp) {
  const closers: (() => unknown)[] = [];
  async function closeAll() {
    for (const close of closers.splice(0)) await close();
  }
  afterEach(closeAll);

  async function start({
    path = '/',
    user = null,
    options = {},
    remote = false,
    timeout = 60_000,
    cached = undefined,
  }) {
    const backend = manualBackend({ remote });
    const client = createClient({ backend, timeout, storage: false, logger: { debug() {}, error() {} } });
    const exposures: string[] = [];
    client.on('exposure', ({ result }) => exposures.push(`${result.hashValue} ${result.value}`));
    if (cached) backend.answer(cached, { cached: true });
    const app = await open(client, { path, user, options });
    closers.push(app.close, client.close);

    const at = (page: string) => until(() => expect(app.page()).toBe(page));
    /** Lets all that is under way happen: a guard's own turn, a navigation and a render. */
    async function settle() {
      for (let turn = 0; turn < 12; turn++) await new Promise((resolve) => setTimeout(resolve));
    }
    const asks = (id: string) => until(() => expect(client.context.id).toBe(id));
    return { ...app, backend, client, exposures, at, settle, asks };
  }

  /** An app whose pro user has the guarded page open. */
  async function onPage(setting = {}) {
    const app = await start({ ...setting, path: '/reports', user: pro });
    await app.asks('pro');
    app.backend.answer(forPro());
    await app.at('/reports');
    await app.settle();
    return app;
  }

  describe('the guard, as under every router,', () => {
    test('lets in a user who reloads its page, with flags that are there at once, and counts once', async () => {
      const app = await start({ path: '/reports', user: pro, cached: forPro() });
      app.backend.answer(forPro());
      await app.at('/reports');
      expect(app.exposures).toEqual(['pro true']);
    });

    test.each([
      [false, '/plans'],
      [true, '/reports'],
    ])('waits for the backend to confirm a cache that is wrong (on: %s)', async (on, page) => {
      const app = await start({ path: '/reports', user: pro, cached: forPro(!on) });
      await app.settle();
      expect(app.page()).toBeUndefined();
      app.backend.answer(forPro(on));
      await app.at(page);
      expect(app.exposures).toEqual([`pro ${on}`]);
    });

    describe.each([false, true])('in the same tick as a sign-in (remote: %s)', (remote) => {
      test.each([
        [null, pro, '/reports'],
        [free, pro, '/reports'],
        [pro, free, '/plans'],
        [pro, null, '/plans'],
      ])('after %j decides for %j', async (before, after, page) => {
        const app = await start({ user: before, remote });
        await app.at('/');
        app.backend.answer(forPro());
        app.setUser(after);
        app.go('/reports');
        await app.settle();
        if (remote) app.backend.answer(forPro());
        await app.at(page);
        expect(app.exposures).toEqual(after === pro ? ['pro true'] : []);
      });
    });

    test('waits for a user who is pending', async () => {
      const app = await start({ path: '/reports', user: 'pending' });
      app.backend.answer(forPro());
      await app.settle();
      app.setUser(pro);
      await app.at('/reports');
    });

    test('uses the cache when the wait has ended, and waits no second time', async () => {
      const app = await start({ path: '/reports', user: pro, cached: forPro(), timeout: 30 });
      await app.at('/reports');
      const timers = jest.spyOn(globalThis, 'setTimeout');
      for (const path of ['/', '/reports']) {
        app.go(path);
        await app.at(path);
      }
      const delays = timers.mock.calls.map(([, delay]) => delay);
      timers.mockRestore();
      expect(delays).not.toContain(30);
    });

    test('leaves the open page when the kill switch flips', async () => {
      const app = await onPage();
      app.backend.answer({ reports: false });
      await app.at('/plans');
    });

    test('leaves the open page when the user signs out, once that is confirmed', async () => {
      const app = await onPage({ remote: true });
      app.setUser(null);
      await app.settle();
      expect(app.page()).toBe('/reports');
      app.backend.answer(forPro());
      await app.at('/plans');
    });

    test.each(['before', 'after'])("lets the app's own navigation %s a sign-out win", async (order) => {
      const app = await onPage();
      const steps = [() => app.go('/goodbye'), () => app.setUser(null)];
      for (const step of order === 'before' ? steps : steps.reverse()) step();
      await app.settle();
      expect(app.page()).toBe('/goodbye');
    });

    test('keeps the open page through a wait and an outage, also if the router loads it again', async () => {
      const app = await onPage({ remote: true });
      app.setUser({ ...pro, team: 'blue' });
      await app.settle();
      app.backend.fail();
      app.reload();
      await app.settle();
      expect([app.client.status, app.page()]).toEqual(['error', '/reports']);
    });

    test('with updateOnConfigurationChanged: false keeps the page until the user changes', async () => {
      const app = await onPage({ options: { updateOnConfigurationChanged: false } });
      app.backend.answer({ reports: false });
      await app.settle();
      app.reload();
      await app.settle();
      expect(app.page()).toBe('/reports');
      app.setUser(null);
      await app.at('/plans');
    });

    test('with updateOnConfigurationChanged: false still refuses the next visit', async () => {
      const app = await onPage({ options: { updateOnConfigurationChanged: false } });
      app.backend.answer({ reports: false });
      app.go('/');
      await app.at('/');
      app.go('/reports');
      await app.at('/plans');
    });

    test('with updateOnConfigurationChanged: false opens no other page of the same flag', async () => {
      const app = await onPage({ options: { updateOnConfigurationChanged: false } });
      app.backend.answer({ reports: false });
      app.go('/exports');
      await app.at('/plans');
    });

    test('lets the next user no further on the strength of the last', async () => {
      const app = await onPage({ remote: true });
      app.setUser(free);
      app.go('/exports');
      await app.settle();
      app.backend.fail();
      await app.at('/plans');
    });

    test('leaves no closed page in the history', async () => {
      const app = await start({ user: pro });
      await app.at('/');
      app.backend.answer(forPro());
      app.go('/reports');
      await app.at('/reports');
      await app.settle();
      app.backend.answer({ reports: false });
      await app.at('/plans');
      app.back();
      await app.at('/');
    });

    test('moves and counts nobody who has left its page', async () => {
      const app = await onPage();
      app.go('/');
      await app.at('/');
      app.setUser({ id: 'other', plan: 'pro' });
      await app.settle();
      app.backend.answer({ reports: false });
      await app.settle();
      expect([app.page(), app.exposures]).toEqual(['/', ['pro true']]);
    });

    test('counts the next user whom it lets stay', async () => {
      const app = await onPage();
      app.setUser({ id: 'other', plan: 'pro' });
      await until(() => expect(app.exposures).toEqual(['pro true', 'other true']));
    });

    test('counts no navigation that was abandoned during the wait', async () => {
      const app = await start({ user: pro });
      await app.at('/');
      app.go('/reports');
      await app.settle();
      app.go('/goodbye');
      await app.at('/goodbye');
      app.backend.answer(forPro());
      await app.settle();
      expect([app.page(), app.exposures]).toEqual(['/goodbye', []]);
    });

    test('after any order of events, has the page open for just those whom the confirmed flags admit', async () => {
      const event = fc.oneof(
        fc.tuple(fc.constant('signIn'), fc.constantFrom(pro, free, { ...pro, team: 'blue' }, null), fc.boolean()),
        fc.tuple(fc.constant('go'), fc.constantFrom('/', '/reports', '/reports')),
        fc.tuple(fc.constant('push'), fc.constantFrom(true, true, false)),
      );
      let admissions = 0;
      const holds = fc.asyncProperty(
        fc.boolean(),
        fc.array(event, { minLength: 5, maxLength: 8 }),
        async (remote, events) => {
          const app = await start({ remote });
          await app.at('/');
          let [user, on, page] = [null, true, '/'];
          for (const [name, argument, goesOn] of events) {
            if (name === 'signIn') app.setUser((user = argument));
            if (name === 'push') on = argument;
            // The flags are always confirmed after the navigation has begun, and before the next event.
            if (name === 'push' || !remote) app.backend.answer(forPro(on));
            if (name === 'go' || goesOn) app.go((page = name === 'go' ? argument : '/reports'));
            await app.settle();
            app.backend.answer(forPro(on));
            if (page === '/reports' && !(on && user?.plan === 'pro')) page = '/plans';
            if (page === '/reports') admissions++;
            await app.settle();
            await app.at(page);
          }
          await closeAll();
        },
      );
      const numRuns = Number(process.env.RUNS ?? 10);
      await fc.assert(holds, { seed: Number(process.env.SEED ?? 2027), numRuns, endOnFailure: !process.env.SHRINK });
      expect(admissions).toBeGreaterThan(2);
    }, 600_000);
  });
}
