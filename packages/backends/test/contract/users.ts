import { faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import type { Adapter } from './adapter';
import { CACHE_KEY, mapStorage, pause, type Scenario } from './harness';

const byUser = { ann: { forAnn: true }, bob: { forBob: true }, cy: { forCy: true } };

export function userContract(scenario: Scenario, adapter: Adapter) {
  scenario('reconciles a context change, and sends nothing for an equal context', async (rig) => {
    rig.byUser = byUser;
    const client = await rig.ready({ context: { id: 'ann', plan: 'pro' } });
    await client.setContext({ plan: 'pro', id: 'ann' });
    expect(rig.server.requests).toHaveLength(1);
    const changed = client.setContext({ id: 'bob' });
    expect([client.status, client.keys()]).toEqual(['reconciling', []]);
    expect([await changed, client.keys()]).toEqual(['ready', ['forBob']]);
  });

  scenario('lets the last context win when replies cross, and settles every promise', async (rig) => {
    rig.byUser = byUser;
    const client = await rig.ready();
    const held = rig.server.hold();
    const toBob = client.setContext({ id: 'bob' });
    await until(() => held.length === 1);
    const toCy = client.setContext({ id: 'cy' });
    await until(() => held.length === 2);
    held[1]();
    await Promise.all([toBob, toCy]);
    held[0]();
    await pause(50);
    expect([client.status, client.keys()]).toEqual(['ready', ['forCy']]);
  });

  scenario("never gives a new user the last user's values, after a reload either", async (rig) => {
    rig.byUser = byUser;
    const storage = mapStorage();
    const client = await rig.ready({ storage, timeout: 200 });
    rig.server.fault = faults.reply({ status: 500 });
    expect([await client.setContext({ id: 'bob' }), client.keys()]).toEqual(['error', []]);
    const reloaded = rig.connect({ storage, timeout: 200, context: { id: 'bob' } });
    expect(reloaded.keys()).toEqual([]);
    expect([await reloaded.ready(), reloaded.keys()]).toEqual(['error', []]);
    rig.server.fault = undefined;
    await until(() => client.isOn('forBob'));
  });

  scenario("falls back on a returning user's own cached flags", async (rig) => {
    rig.byUser = byUser;
    const client = await rig.ready({ storage: mapStorage(), context: { id: 'ann', plan: 'pro' } });
    await client.setContext({ id: 'bob' });
    rig.server.fault = faults.reply({ status: 403 });
    expect([await client.setContext({ plan: 'pro', id: 'ann' }), client.keys()]).toEqual(['stale', ['forAnn']]);
  });

  scenario('gives fallbacks from the moment of a reset', async (rig) => {
    rig.byUser = byUser;
    const client = await rig.ready();
    const changed = client.setContext({ id: 'bob' }, { reset: true });
    expect(client.isOn('forAnn')).toBe(false);
    expect([await changed, client.keys()]).toEqual(['ready', ['forBob']]);
  });

  scenario('waits for the server after a reset to a cached user, and uses the cache only if it fails', async (rig) => {
    rig.byUser = byUser;
    const client = await rig.ready({ storage: mapStorage() });
    await client.setContext({ id: 'bob' });
    const toAnn = client.setContext({ id: 'ann' }, { reset: true });
    expect([client.status, client.keys()]).toEqual(['initializing', []]);
    expect([await toAnn, client.keys()]).toEqual(['ready', ['forAnn']]);
    rig.server.fault = faults.reply({ status: 403 });
    expect([await client.setContext({ id: 'bob' }, { reset: true }), client.keys()]).toEqual(['stale', ['forBob']]);
  });

  scenario('asks and stores nothing while the context is pending, and recovers from its rejection', async (rig) => {
    const storage = mapStorage();
    let reject!: (error: Error) => void;
    const client = rig.connect({ storage, context: new Promise((_, fail) => (reject = fail)) });
    await pause(50);
    reject(new Error('no session'));
    expect(await client.ready()).toBe('error');
    expect([rig.server.requests, storage.items.size]).toEqual([[], 0]);
    expect(await client.setContext({ id: 'ann' })).toBe('ready');
  });

  scenario("keeps the cache small over many users, and leaves the app's keys alone", async (rig) => {
    const others = { cart: '[]', 'gbStickyBuckets__id||ann': '{}' };
    const storage = mapStorage(others);
    const client = await rig.ready({ storage });
    for (let id = 0; id < 15; id++) await client.setContext({ id: `user-${id}` });
    expect(JSON.parse(storage.getItem(CACHE_KEY)!)).toHaveLength(10);
    expect(Object.fromEntries(storage.items)).toMatchObject(others);
  });

  scenario('gives each request on a server its own flags, with no start and no storage', async (rig) => {
    rig.byUser = byUser;
    const storage = mapStorage();
    const client = rig.connect({ autoStart: false, storage });
    const readers = ['ann', 'bob', 'cy'].map((id) => client.forContext({ id }));
    await Promise.all(readers.map((reader) => reader.ready()));
    expect(readers.map((reader) => reader.keys())).toEqual([['forAnn'], ['forBob'], ['forCy']]);
    expect(rig.server.requests.map((request) => adapter.userOf!(request)).sort()).toEqual(['ann', 'bob', 'cy']);
    expect(storage.items.size).toBe(0);

    rig.server.fault = faults.reply({ status: 500 });
    const failed = client.forContext({ id: 'ann', email: 'ann@example.com' });
    expect([await failed.ready(), failed.keys()]).toEqual(['error', []]);
    expect(failed.error?.message).toContain('HTTP 500');
    expect(failed.error?.message).not.toContain('example.com');
  });

  for (const [behaviour, fault, asked] of [
    ['answers 503', faults.reply({ status: 503 }), 3],
    ['hangs', faults.hang, 1],
  ] as const) {
    scenario(`stops asking for each request while the service ${behaviour}, says so once, and probes`, async (rig) => {
      const client = rig.connect({ autoStart: false, timeout: 1000 });
      const errors = jest.fn();
      client.on('error', errors);
      rig.server.fault = fault;
      for (let id = 0; id < 20; id++) expect(await client.forContext({ id }).ready()).toBe('error');
      // On a slow machine the first pause may have passed.
      expect([asked, asked + 1]).toContain(rig.server.requests.length);
      rig.server.fault = undefined;
      await until(async () => (await client.forContext({ id: 'ann' }).ready()) === 'ready');
      await until(() => rig.server.requests.every(({ closed }) => closed));
      expect([errors.mock.calls.length, client.logged.length]).toEqual([1, 1]);
    });
  }

  scenario('goes on asking for others when the service refuses some contexts', async (rig) => {
    const client = rig.connect({ autoStart: false });
    rig.server.fault = faults.reply({ status: 400 });
    for (let id = 0; id < 5; id++) await client.forContext({ id }).ready();
    rig.server.fault = undefined;
    expect(await client.forContext({ id: 'ann' }).ready()).toBe('ready');
  });
}
