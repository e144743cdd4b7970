/** @jest-environment jsdom */
import { createFlagOverridesFromMap, OverrideBehaviour } from 'configcat-js-ssr';
import { firstOf, localFlags } from 'halyard-flags';
import { faults, faultyServer } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { reaches, scenarios } from '../contract/harness';
import { configCat, flagsmith, launchDarkly } from './vendors';

// jsdom reports each failed request.
beforeAll(() => void jest.spyOn(console, 'error').mockImplementation(() => {}));

describe.each([
  ['LaunchDarkly', launchDarkly()],
  ['Flagsmith', flagsmith()],
  ['ConfigCat', configCat()],
])("%s's provider", (_, adapter) => {
  const scenario = scenarios(adapter);

  scenario('gives each type of value, and the fallback for a missing flag or another type', async (rig) => {
    rig.flags = { on: true, off: false, text: 'dark', count: 0, json: { columns: 3 } } as never;
    const client = await rig.ready();
    const fallbacks = { missing: 'none', on: false, off: true, text: '', count: 1, json: {} };
    const values = Object.entries(fallbacks).map(([key, fallback]) => client.getValue(key, fallback));
    expect(values).toEqual(['none', true, false, 'dark', 0, { columns: 3 }]);
    expect(client.getFeature('text', 7)).toMatchObject({ value: 7, errorCode: 'TYPE_MISMATCH' });
    expect([client.keys(), client.statuses, client.logged]).toEqual([
      Object.keys(fallbacks),
      ['initializing', 'ready'],
      [],
    ]);
  });

  for (const [behaviour, fault] of Object.entries({
    'answers 500': faults.reply({ status: 500 }),
    'answers 401': faults.reply({ status: 401 }),
    'resets the connection': faults.reset,
  })) {
    scenario(`ends in error, logs once and recovers when the server ${behaviour}`, async ({ connect, server }) => {
      server.fault = fault;
      const client = connect();
      expect([await client.ready(), client.isOn('a')]).toEqual(['error', false]);
      await until(() => server.requests.length > 1);
      server.fault = undefined;
      await reaches(client, 'ready');
      expect([client.isOn('a'), client.statuses, client.logged.length]).toEqual([
        true,
        ['initializing', 'error', 'ready'],
        1,
      ]);
    });
  }

  scenario('ends the wait at the timeout, and takes a late answer', async ({ connect, server }) => {
    const held = server.hold();
    const client = connect({ timeout: 100 });
    expect(await client.ready()).toBe('error');
    await until(() => held.length > 0);
    server.fault = undefined;
    held[0]();
    await until(() => expect([client.status, client.isOn('a')]).toEqual(['ready', true]));
  });

  if (!adapter.userOf) return;
  const byUser = { ann: { ann: true }, bob: { bob: true }, cy: { cy: true } };
  const user = (client) => Object.keys(byUser).filter((key) => client.isOn(key));

  scenario('reconciles changes of user with no other status between, and the last wins', async (rig) => {
    rig.byUser = byUser;
    const client = await rig.ready();
    expect(user(client)).toEqual(['ann']);
    const changes = [client.setContext({ id: 'bob' }), client.setContext({ id: 'cy' })];
    expect(user(client)).toEqual([]);
    await Promise.all(changes);
    expect([user(client), client.statuses]).toEqual([['cy'], ['initializing', 'ready', 'reconciling', 'ready']]);
  });

  for (const [behaviour, fault] of Object.entries({ fails: faults.reply({ status: 500 }), hangs: faults.hang })) {
    scenario(`never gives the last user's values when a change ${behaviour}, and recovers`, async (rig) => {
      rig.byUser = byUser;
      const client = await rig.ready({ timeout: 500 });
      const count = rig.server.requests.length;
      rig.server.fault = fault;
      expect([await client.setContext({ id: 'bob' }), user(client)]).toEqual(['error', []]);
      await until(() => rig.server.requests.length > count);
      rig.server.fault = undefined;
      await until(() => expect([client.status, user(client)]).toEqual(['ready', ['bob']]));
    });
  }
});

describe('LaunchDarkly', () => {
  scenarios(launchDarkly())('needs a key, or `anonymous`, in a new context', async ({ ready }) => {
    const client = await ready();
    expect([await client.setContext({}, { reset: true }), client.isOn('a')]).toEqual(['error', false]);
    expect([await client.setContext({ anonymous: true }), client.isOn('a')]).toEqual(['ready', true]);
  });

  scenarios(launchDarkly({ initializationTimeout: 0.1 }))('recovers from its own timeout', async (rig) => {
    rig.server.fault = faults.hang;
    const client = rig.connect();
    expect(await client.ready()).toBe('error');
    await until(() => rig.server.requests.length > 0);
    rig.server.fault = undefined;
    await until(() => expect([client.status, client.isOn('a')]).toEqual(['ready', true]));
  });

  scenarios(launchDarkly({ bootstrap: { on: true, off: false, none: null } }))(
    'gives no reason or variant',
    async (rig) => {
      const client = await rig.ready();
      expect(client.getFeature('on')).toMatchObject({ value: true, reason: 'UNKNOWN' });
      expect([client.getValue('off', true), client.getValue('none', true)]).toEqual([false, true]);
      expect(client.getFeature('missing', true)).toMatchObject({ value: true, errorCode: 'FLAG_NOT_FOUND' });
    },
  );

  scenarios(launchDarkly({ sendEvents: true }))('sends tracked events by the time it has closed', async (rig) => {
    const client = rig.connect();
    client.track('bought', { value: 9 });
    await client.ready();
    await client.close();
    const events = rig.server.requests
      .filter(({ url }) => url.startsWith('/events'))
      .flatMap(({ body }) => JSON.parse(body));
    expect(events).toContainEqual(expect.objectContaining({ kind: 'custom', key: 'bought', metricValue: 9 }));
  });
});

describe('Flagsmith', () => {
  const scenario = scenarios(flagsmith());

  scenario('takes a missing boolean as off, sends only `traits`, and logs out', async ({ ready, server }) => {
    const client = await ready({ context: { id: 'ann', plan: 'pro', traits: { age: 30 } } });
    expect(client.getValue('missing', true)).toBe(false);
    expect(JSON.parse(server.requests[0].body)).toEqual({
      identifier: 'ann',
      traits: [{ trait_key: 'age', trait_value: 30 }],
    });
    expect([await client.setContext({}, { reset: true }), server.requests[1].url]).toEqual(['ready', '/api/v1/flags/']);
  });

  scenario('sends its requests to an attribute named `api`, as the manual warns', async ({ ready, server }) => {
    const other = await faultyServer(() => ({ body: { flags: [] } }));
    await ready({ context: { id: 'ann', api: `${other.url}/` } }).finally(other.close);
    expect([server.requests.length, other.requests.length]).toEqual([0, 1]);
  });
});

describe('ConfigCat', () => {
  const scenario = scenarios(configCat());

  scenario('changes user at once', async ({ ready }) => {
    const client = await ready();
    expect(client.isOn('bobs')).toBe(false);
    void client.setContext({ id: 'bob' });
    expect([client.isOn('bobs'), client.statuses]).toEqual([true, ['initializing', 'ready']]);
  });

  scenario('follows its polls, and stays ready while a missing flag is watched', async (rig) => {
    const client = await rig.ready();
    const changed = jest.fn();
    for (const key of ['missing', 'a']) client.subscribe(key, changed);
    rig.flags = { a: false };
    await until(() => expect(changed.mock.calls).toMatchObject([[{ flagKey: 'a', value: false }]]));
    expect([client.statuses, client.logged]).toEqual([['initializing', 'ready'], []]);
  });

  scenario('is stale after a failed poll, and recovers though the flags are the same', async ({ ready, server }) => {
    const client = await ready();
    client.isOn('a');
    server.fault = faults.reply({ status: 500 });
    await until(() => client.statuses.includes('stale'));
    server.fault = undefined;
    expect(client.isOn('a')).toBe(true);
    await reaches(client, 'ready');
  });

  scenario('under firstOf, takes over from the defaults with its cached flags', async ({ ready, connect, server }) => {
    await (await ready()).close();
    server.fault = faults.reply({ status: 500 });
    // Its cache is trusted for one poll interval.
    await until(() => Date.now() > server.requests.at(-1)!.time + 1500);
    const client = connect({ backend: firstOf(configCat().create(server.url, {}), localFlags({ a: false })) });
    expect([await client.ready(), client.isOn('a')]).toEqual(['stale', false]);
    await until(() => client.peek('a').on);
  });

  scenarios(configCat({ maxInitWaitTimeSeconds: 0.1 }))('is in error once it stops waiting', async (rig) => {
    const held = rig.server.hold();
    const client = rig.connect();
    expect([await client.ready(), await client.setContext({ id: 'bob' })]).toEqual(['error', 'error']);
    await until(() => held.length > 0);
    held[0]();
    await until(() => expect([client.status, client.isOn('bobs')]).toEqual(['ready', true]));
  });

  const flagOverrides = createFlagOverridesFromMap({ on: true }, OverrideBehaviour.LocalOnly);
  scenarios(configCat({ flagOverrides }))('works from local overrides', async ({ ready, server }) => {
    const client = await ready();
    expect([client.getFeature('missing').errorCode, client.isOn('on')]).toEqual(['FLAG_NOT_FOUND', true]);
    expect([client.statuses, server.requests]).toEqual([['initializing', 'ready'], []]);
  });
});
