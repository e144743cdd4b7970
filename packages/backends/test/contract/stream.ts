import { faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { pause, reaches, type Scenario } from './harness';

export function streamContract(scenario: Scenario) {
  scenario("follows the stream, with the app's headers, and leaves it on closing", async (rig) => {
    const client = await rig.live({}, { headers: () => ({ 'x-token': 'one' }) });
    rig.push({ b: true });
    await until(() => client.isOn('b'));
    expect(rig.server.streamRequests.map(({ headers }) => headers['x-token'])).toEqual(['one']);
    await client.close();
    await until(() => rig.server.streams.size === 0);
  });

  scenario('opens no stream with streaming: false', async ({ ready, server }) => {
    await ready({}, { streaming: false });
    await pause(100);
    expect(server.streamRequests).toEqual([]);
  });

  scenario('catches up on a change between its first reply and the stream', async (rig) => {
    const held = rig.server.hold();
    const client = rig.connect({}, { streaming: true });
    await until(() => held.length > 0);
    rig.server.fault = undefined;
    rig.flags = { b: true };
    held[0]();
    await until(() => client.isOn('b'));
  });

  scenario('catches up after each routine close, which shows as no outage', async (rig) => {
    const client = await rig.live();
    for (const key of ['b', 'c']) {
      rig.push({ [`before ${key}`]: true });
      await until(() => client.isOn(`before ${key}`));
      rig.server.endStreams();
      rig.flags = { [key]: true };
      await until(() => client.isOn(key) && rig.server.streams.size === 1);
    }
    expect([client.statuses, client.logged]).toEqual([['initializing', 'ready'], []]);
  });

  scenario('reopens a stream that has gone silent', async (rig) => {
    const client = await rig.live({}, { streamTimeout: 500 });
    rig.flags = { b: true };
    await until(() => client.isOn('b') && rig.server.streamRequests.length > 1);
    expect(rig.server.streamRequests[0].closed).toBe(true);
    expect(client.statuses).toEqual(['initializing', 'ready']);
  });

  const broken = {
    'is refused': faults.reply({ status: 400, body: { message: 'No channel found' } }),
    hangs: faults.hang,
    'is a web page': faults.reply({ headers: { 'content-type': 'text/html' }, body: '<html></html>' }),
  };
  for (const [behaviour, fault] of Object.entries(broken)) {
    scenario(`polls, with no outage, while the stream ${behaviour}`, async (rig) => {
      rig.server.streamFault = fault;
      const client = await rig.ready({}, { streaming: true, pollInterval: 20 });
      await until(() => rig.server.requests.length > 15);
      rig.flags = { b: true };
      await until(() => client.isOn('b'));
      expect([client.statuses, client.logged]).toEqual([['initializing', 'ready'], []]);
      expect(rig.server.streamRequests.length).toBeLessThan(8);
    });
  }

  scenario('does not poll while the stream is open', async (rig) => {
    const client = await rig.live({}, { pollInterval: 20 });
    rig.push({ b: true });
    await until(() => client.isOn('b'));
    const count = rig.server.requests.length;
    await pause(300);
    // One may have been under way, and one queued behind it.
    expect(rig.server.requests.length).toBeLessThanOrEqual(count + 2);
  });

  scenario('is stale while the server is gone, and live again after its restart', async (rig) => {
    const client = await rig.live();
    rig.push({ b: true });
    await until(() => client.isOn('b'));
    await rig.server.close();
    await reaches(client, 'stale');
    rig.flags = { c: true };
    await rig.server.reopen();
    await until(() => client.isOn('c') && rig.server.streams.size === 1);
    rig.push({ d: true });
    await until(() => client.isOn('d'));
    expect([client.status, client.logged.length]).toEqual(['ready', 1]);
  });

  scenario('reopens a failing stream as soon as requests work again', async (rig) => {
    const client = await rig.live();
    rig.push({ b: true });
    await until(() => client.isOn('b'));
    rig.server.fault = rig.server.streamFault = faults.reply({ status: 404 });
    rig.server.endStreams();
    await until(() => rig.server.streamRequests.length > 1 && client.status === 'stale');
    rig.server.fault = rig.server.streamFault = undefined;
    await until(() => rig.server.streams.size === 1);
    // By its own back-off the stream would wait 4 s at least.
    const [refused, reopened] = rig.server.streamRequests.slice(-2);
    expect(reopened.time - refused.time).toBeLessThan(4000);
    rig.push({ c: true });
    await until(() => client.isOn('c'));
  });

  scenario('ends on the newest flags when a push comes during a slow request', async (rig) => {
    const client = await rig.live();
    const held = rig.server.hold();
    rig.flags = { old: true };
    const refreshed = client.refresh();
    await until(() => held.length > 0);
    rig.server.fault = undefined;
    rig.push({ new: true });
    await pause(50);
    held.forEach((release) => release());
    await refreshed;
    await until(() => client.isOn('new'));
    await pause(50);
    expect(client.keys()).toEqual(['new']);
  });

  scenario('is not disturbed by heartbeats, comments and unknown events', async (rig) => {
    const client = await rig.live();
    rig.server.write(
      'data: \n\n: ping\n\nevent: other\ndata: {"features":{}}\n\ndata: {"type":"other"}\n\ndata: {\n\n',
    );
    rig.push({ a: true, b: true });
    const changes: string[][] = [];
    client.on('change', (keys) => changes.push(keys));
    await until(() => client.isOn('b'));
    expect([changes, client.statuses]).toEqual([[['b']], ['initializing', 'ready']]);
  });

  scenario('resumes after stop and start', async (rig) => {
    const client = await rig.live();
    client.stop();
    await until(() => rig.server.streams.size === 0);
    rig.flags = { b: true };
    client.start();
    await until(() => client.isOn('b') && rig.server.streams.size === 1);
  });
}
