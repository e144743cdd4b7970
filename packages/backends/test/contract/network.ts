import { type Fault, faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import type { Adapter } from './adapter';
import { mapStorage, pause, reaches, type Scenario } from './harness';

const HTML = '<!doctype html><html><body>Sign in to this network</body></html>';

export function networkContract(scenario: Scenario, adapter: Adapter) {
  scenario('loads with one request, also when started, stopped and started at once', async ({ connect, server }) => {
    const client = connect({ autoStart: false });
    await pause(50);
    expect(server.requests).toHaveLength(0);
    client.start();
    client.stop();
    client.start();
    expect(await client.ready()).toBe('ready');
    expect(client.isOn('a')).toBe(true);
    expect(server.requests).toHaveLength(1);
  });

  const outages: [string, Fault, RegExp][] = [
    ['hangs', faults.hang, /no answer|timed out/],
    ['stalls in the middle of its reply', faults.stall, /no answer|timed out/],
    ['resets the connection', faults.reset, /closed|reset/i],
    ['answers 500', faults.reply({ status: 500, body: 'out of order' }), /HTTP 500 out of order/],
    ['answers 404', faults.reply({ status: 404 }), /HTTP 404/],
  ];
  for (const [behaviour, fault, cause] of outages) {
    scenario(`ends the wait, logs once and recovers when the server ${behaviour}`, async ({ connect, server }) => {
      server.fault = fault;
      const client = connect({ timeout: 100 });
      expect(await client.ready()).toBe('error');
      expect(client.isOn('a')).toBe(false);
      await until(() => server.requests.length > 0 && cause.test(client.error!.message));
      server.fault = undefined;
      await reaches(client, 'ready');
      expect([client.isOn('a'), client.error]).toEqual([true, undefined]);
      expect(client.logged).toHaveLength(1);
      await until(() => server.requests.every((request) => request.closed));
    });
  }

  scenario('serves the last flags while the server refuses, and logs each outage once', async (rig) => {
    const client = await rig.ready();
    await rig.server.close();
    await client.refresh();
    await client.refresh();
    expect([client.status, client.isOn('a')]).toEqual(['stale', true]);
    expect(client.error?.message).toContain('ECONNREFUSED');
    expect(client.logged).toEqual([expect.stringContaining(rig.server.url)]);
    await rig.server.reopen();
    await reaches(client, 'ready');
    rig.server.fault = faults.reply({ status: 503 });
    await client.refresh();
    expect(client.logged).toHaveLength(2);
  });

  scenario('gives up waiting on a wrong key, and does not hammer the server', async ({ connect, server }) => {
    server.fault = faults.reply({ status: 401, body: { error: 'Invalid API key' } });
    const client = connect({ timeout: Infinity }, { pollInterval: 10 });
    expect(await client.ready()).toBe('error');
    expect(client.error?.message).toMatch(/HTTP 401 .*Invalid API key/);
    await until(() => server.requests.length > 1);
    await pause(1500);
    const gaps = server.requests.slice(1).map(({ time }, index) => time - server.requests[index].time);
    gaps.forEach((gap, index) => expect(gap).toBeGreaterThan(990 * 4 ** index));
  });

  scenario('asks nothing before Retry-After, not even for a refresh', async ({ ready, server }) => {
    const client = await ready({}, { pollInterval: 60_000 });
    server.fault = faults.reply({ status: 429, headers: { 'retry-after': '2' } });
    await client.refresh();
    server.fault = undefined;
    for (let count = 0; count < 20; count++) await client.refresh();
    await reaches(client, 'ready');
    const [, refused, next] = server.requests;
    expect(next.time - refused.time).toBeGreaterThanOrEqual(2000);
  });

  scenario('lets only a valid payload replace the flags, in memory and in storage', async (rig) => {
    const storage = mapStorage();
    const client = await rig.ready({ storage });
    const stored = storage.dump();
    rig.flags = { a: false, b: true };
    const bodies = ['', 'null', '"ok"', '{}', { status: 400, error: 'Invalid API key' }, ...adapter.malformed];
    const bad = [
      faults.cut,
      faults.reply({ headers: { 'content-type': 'text/html' }, body: HTML }),
      faults.reply({ status: 204 }),
      ...bodies.map((body) => faults.reply({ body })),
    ];
    for (const [index, fault] of bad.entries()) {
      rig.server.fault = fault;
      await client.refresh();
      expect([index, client.status, client.isOn('a')]).toEqual([index, 'stale', true]);
    }
    await client.close();
    expect(storage.dump()).toBe(stored);
  });

  scenario('accepts a payload with no flags', async (rig) => {
    const client = await rig.ready();
    rig.flags = {};
    await client.refresh();
    expect([client.status, client.keys()]).toEqual(['ready', []]);
  });

  scenario('takes constructor and __proto__ as ordinary names', async (rig) => {
    const client = await rig.ready();
    expect([client.isOn('constructor'), client.isOn('__proto__')]).toEqual([false, false]);
    rig.flags = JSON.parse('{ "constructor": true, "__proto__": true }');
    await client.refresh();
    expect([client.isOn('constructor'), client.isOn('__proto__')]).toEqual([true, true]);
  });

  scenario('refuses an endless reply while reading it, and names the limit', async ({ connect, server }) => {
    server.fault = faults.flood;
    const client = connect({ timeout: Infinity });
    expect(await client.ready()).toBe('error');
    expect(client.error?.message).toContain('16 MB');
    await until(() => server.requests[0].closed);
  });

  scenario('never lets a slow reply undo a later one, and settles every refresh with new data', async (rig) => {
    const client = await rig.ready();
    const held = rig.server.hold();
    rig.flags = { old: true };
    const first = client.refresh().then(() => client.keys());
    await until(() => held.length > 0);
    rig.server.fault = undefined;
    rig.flags = { new: true };
    await client.refresh();
    expect(client.keys()).toEqual(['new']);
    held[0]();
    expect(await first).toEqual(['new']);
    await pause(50);
    expect(client.keys()).toEqual(['new']);
  });

  scenario('merges refreshes, and tells nobody of equal content', async ({ ready, server }) => {
    const client = await ready();
    const feature = client.getFeature('a');
    const changed = jest.fn();
    client.on('change', changed);
    await Promise.all(Array.from({ length: 10 }, () => client.refresh()));
    expect(server.requests).toHaveLength(2);
    expect(client.getFeature('a')).toBe(feature);
    expect(changed).not.toHaveBeenCalled();
  });

  scenario('gets its flags, and notices an outage, while refreshes come faster than replies', async (rig) => {
    rig.server.fault = faults.slow(1, 300);
    const client = rig.connect({ timeout: 100 });
    const timer = setInterval(() => void client.refresh(), 20);
    try {
      await until(() => client.isOn('a'));
      rig.server.fault = faults.hang;
      await reaches(client, 'stale');
    } finally {
      clearInterval(timer);
    }
  });

  scenario('polls', async (rig) => {
    const client = await rig.ready({}, { pollInterval: 20 });
    for (const key of ['b', 'c']) {
      rig.flags = { [key]: true };
      await until(() => client.isOn(key));
    }
  });

  scenario('asks for headers before each request, and survives their failing', async ({ ready, server }) => {
    const tokens = ['one', 'two'];
    const client = await ready(
      {},
      { headers: async () => ({ 'X-Token': tokens.shift() ?? (await Promise.reject(new Error('signed out'))) }) },
    );
    await client.refresh();
    expect(server.requests.map(({ headers }) => headers['x-token'])).toEqual(['one', 'two']);
    await client.refresh();
    expect([client.status, client.error?.message]).toEqual(['stale', expect.stringContaining('signed out')]);
  });

  scenario("uses the app's fetch, and asks it to get past the HTTP cache", async ({ ready }) => {
    const ownFetch = jest.fn((url, init) => fetch(url, init));
    await ready({}, { fetch: ownFetch });
    expect(ownFetch.mock.calls).toEqual([[expect.any(String), expect.objectContaining({ cache: 'no-cache' })]]);
  });

  scenario('leaves a complete reply to a monitor that reads its clone later', async ({ ready, server }) => {
    const clones: Response[] = [];
    const monitored = (url, init) => fetch(url, init).then((response) => (clones.push(response.clone()), response));
    const client = await ready({}, { fetch: monitored });
    server.fault = faults.reply({ status: 500, body: 'down' });
    await client.refresh();
    await client.close();
    expect([await clones[0].text(), await clones[1].text()]).toEqual([expect.stringContaining('"a"'), 'down']);
  });

  scenario('takes an option or a header that is undefined as absent', async ({ ready, server }) => {
    const absent = { fetch: undefined, pollInterval: undefined, restAfter: undefined, streamTimeout: undefined };
    await ready({}, { ...absent, headers: { 'x-token': undefined } });
    expect(server.requests[0].headers).not.toHaveProperty('x-token');
  });

  scenario('may be closed by a listener, in an update or in an outage', async (rig) => {
    for (const [event, fault] of [
      ['change', undefined],
      ['error', faults.reset],
    ] as const) {
      rig.server.fault = undefined;
      const client = await rig.ready({}, { pollInterval: 10 });
      rig.flags = { [event]: true };
      rig.server.fault = fault;
      await new Promise((resolve) => client.on(event, () => resolve(client.close())));
    }
    const count = rig.server.requests.length;
    await pause(1200);
    expect(rig.server.requests).toHaveLength(count);
  });

  scenario('drops its request on closing, settles a refresh, and asks no more', async ({ ready, server }) => {
    const client = await ready({}, { pollInterval: 10 });
    const held = server.hold();
    await until(() => held.length > 0);
    const refreshed = client.refresh();
    await client.close();
    await refreshed;
    await until(() => server.requests.every((request) => request.closed));
    const count = server.requests.length;
    await pause(100);
    expect(server.requests).toHaveLength(count);
    expect(client.logged).toEqual([]);
  });
}
