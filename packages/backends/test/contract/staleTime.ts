import { faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import type { Adapter } from './adapter';
import { CACHE_KEY, mapStorage, type Scenario } from './harness';

const HOUR = 3_600_000;

function age(storage: ReturnType<typeof mapStorage>, by: number) {
  const entries = JSON.parse(storage.getItem(CACHE_KEY)!);
  storage.setItem(CACHE_KEY, JSON.stringify(entries.map((entry) => ({ ...entry, time: entry.time - by }))));
}

export function staleTimeContract(scenario: Scenario, adapter: Adapter) {
  scenario('starts as ready, with no request, from a cache younger than staleTime', async (rig) => {
    const storage = mapStorage();
    await rig.ready({ storage }, { staleTime: HOUR });
    rig.flags = { b: true };
    const client = rig.connect({ storage }, { staleTime: HOUR });
    expect([client.status, await client.ready({ fresh: true }), client.keys()]).toEqual(['ready', 'ready', ['a']]);
    await client.refresh();
    expect([client.keys(), rig.server.requests.length]).toEqual([['b'], 2]);
  });

  scenario('asks for a cache that is older or from the future, and an unchanged reply renews it', async (rig) => {
    const storage = mapStorage();
    const options = { staleTime: HOUR / 4 };
    await rig.ready({ storage }, options);
    for (const by of [HOUR / 2, -HOUR / 8]) {
      age(storage, by);
      const client = rig.connect({ storage }, options);
      expect([client.status, await client.ready({ fresh: true })]).toEqual(['stale', 'ready']);
      expect(rig.connect({ storage }, options).status).toBe('ready');
    }
    expect(rig.server.requests).toHaveLength(3);
  });

  scenario('refreshes older flags once for all who await ready(), and keeps them through an outage', async (rig) => {
    const client = await rig.ready({}, { staleTime: 0 });
    rig.flags = { b: true };
    const statuses = await Promise.all([client.ready(), client.ready()]);
    expect([statuses, client.keys(), rig.server.requests.length]).toEqual([['ready', 'ready'], ['b'], 2]);
    rig.server.fault = faults.reply({ status: 503 });
    expect([await client.ready(), client.keys()]).toEqual(['stale', ['b']]);
    rig.server.fault = undefined;
    await until(async () => (await client.ready()) === 'ready');
  });

  scenario("gives a server's readers young flags with no request, and refreshes older ones", async (rig) => {
    async function read(client) {
      const reader = client.forContext({ id: 'bob' });
      return [await reader.ready(), reader.keys()];
    }
    const young = await rig.ready({}, { staleTime: HOUR });
    const old = await rig.ready({}, { staleTime: 0 });
    await read(young);
    rig.flags = { b: true };
    const asked = rig.server.requests.length;
    expect([await read(young), rig.server.requests.length]).toEqual([['ready', ['a']], asked]);
    expect(await read(old)).toEqual(['ready', ['b']]);
  });

  if (!adapter.userOf) return;

  scenario("never gives a server's reader the young results of another user or token", async (rig) => {
    rig.byUser = { ann: { forAnn: true }, bob: { forBob: true } };
    rig.byToken = { other: { forOther: true } };
    let token = 'first';
    const client = rig.connect({ autoStart: false }, { staleTime: HOUR, headers: () => ({ 'x-token': token }) });
    async function keysOf(id: string) {
      const reader = client.forContext({ id });
      await reader.ready();
      return reader.keys();
    }
    expect([await keysOf('ann'), await keysOf('bob'), await keysOf('ann')]).toEqual([
      ['forAnn'],
      ['forBob'],
      ['forAnn'],
    ]);
    token = 'other';
    expect([await keysOf('ann'), rig.server.requests.length]).toEqual([['forOther'], 3]);
  });

  scenario('asks after a reset with an equal context, however young the cache is', async (rig) => {
    const client = await rig.ready({ storage: mapStorage() }, { staleTime: HOUR });
    rig.flags = { b: true };
    expect([await client.setContext({ id: 'ann' }, { reset: true }), client.keys()]).toEqual(['ready', ['b']]);
  });
}
