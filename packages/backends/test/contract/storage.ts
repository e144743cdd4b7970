import { faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { CACHE_KEY, mapStorage, reaches, type Scenario } from './harness';

export function storageContract(scenario: Scenario) {
  scenario('gives a returning visitor cached flags in the first read, and revalidates them', async (rig) => {
    const storage = mapStorage();
    await rig.ready({ storage });
    rig.flags = { b: true };
    const client = rig.connect({ storage });
    expect([client.status, client.isOn('a')]).toEqual(['stale', true]);
    expect(await client.ready({ fresh: true })).toBe('ready');
    expect(client.keys()).toEqual(['b']);
  });

  scenario('stores the last update on closing, and serves it through an outage', async (rig) => {
    const storage = mapStorage();
    const first = await rig.ready({ storage });
    rig.flags = { b: true };
    await first.refresh();
    await first.close();
    rig.server.fault = faults.reply({ status: 403 });
    const client = rig.connect({ storage });
    expect(await client.ready({ fresh: true })).toBe('stale');
    expect([client.isOn('b'), client.error?.message]).toEqual([true, expect.stringContaining('403')]);
  });

  scenario('keeps apart the caches of other credentials, and stores none', async (rig) => {
    const storage = mapStorage();
    await rig.ready({ storage }, { headers: { 'x-tenant': 'first-tenant' } });
    expect(rig.connect({ storage }, { headers: { 'x-tenant': 'second-tenant' } }).status).toBe('initializing');
    expect(storage.dump()).not.toContain('tenant');
  });

  scenario('works the same on a storage that throws or holds rubbish', async (rig) => {
    const good = mapStorage();
    await rig.ready({ storage: good });
    const [entry] = JSON.parse(good.getItem(CACHE_KEY)!);
    const entries = [null, { ...entry, text: '<html>' }, { ...entry, text: 7 }, { ...entry, time: 'today' }];
    const rubbish = ['{', 'null', '7', '{"version":99}', ...entries.map((bad) => JSON.stringify([bad]))];
    const refuse = () => {
      throw new Error('denied');
    };
    for (const storage of [
      { getItem: refuse, setItem: refuse, removeItem: refuse },
      { ...mapStorage(), setItem: refuse },
      ...rubbish.map((text) => mapStorage({ [CACHE_KEY]: text })),
    ]) {
      const client = rig.connect({ storage });
      await reaches(client, 'ready');
      expect([client.statuses, client.isOn('a'), client.logged]).toEqual([['initializing', 'ready'], true, []]);
    }
  });

  scenario('never brings replaced flags back when the storage is full', async (rig) => {
    for (const room of [0, 10]) {
      const storage = mapStorage();
      rig.flags = { a: true };
      rig.server.fault = undefined;
      const client = await rig.ready({ storage });
      const limit = room && storage.getItem(CACHE_KEY)!.length + room;
      storage.setItem = (key, value) => {
        if (value.length > limit) throw new Error('QuotaExceededError');
        storage.items.set(key, value);
      };
      rig.flags = { ['b'.repeat(100)]: true };
      await client.refresh();
      await client.close();
      rig.server.fault = faults.reply({ status: 403 });
      const next = rig.connect({ storage });
      expect([room, await next.ready(), next.keys()]).toEqual([room, 'error', []]);
    }
  });

  scenario('stores no attribute in clear', async (rig) => {
    const storage = mapStorage();
    await rig.ready({ storage, context: { id: 'user-4711', email: 'ann@example.com' } });
    expect(storage.items.has(CACHE_KEY)).toBe(true);
    expect(storage.dump()).not.toMatch(/user-4711|example\.com/);
  });

  scenario('stores nothing while the context is a pending promise', async (rig) => {
    const storage = mapStorage();
    let identify!: (context: object) => void;
    const client = rig.connect({ storage, context: new Promise((resolve) => (identify = resolve)) });
    await client.refresh();
    expect([client.status, storage.items.size]).toEqual(['initializing', 0]);
    identify({ id: 'ann' });
    await reaches(client, 'ready');
    expect(storage.items.has(CACHE_KEY)).toBe(true);
  });

  scenario('drops what waited for the context, once storage is switched off or the client is closed', async (rig) => {
    for (const end of ['setStorage', 'close'] as const) {
      const storage = mapStorage();
      let identify!: (context: object) => void;
      const client = rig.connect({ storage, context: new Promise((resolve) => (identify = resolve)) });
      await client.refresh();
      await client[end](false);
      identify({ id: 'ann' });
      await until(() => client.context.id === 'ann');
      expect([end, storage.items.size]).toEqual([end, 0]);
    }
  });

  scenario('caches once the app allows storage', async (rig) => {
    const storage = mapStorage();
    const client = await rig.ready({ storage: false });
    client.setStorage(storage);
    await client.refresh();
    await client.close();
    expect(rig.connect({ storage }).isOn('a')).toBe(true);
  });
}
