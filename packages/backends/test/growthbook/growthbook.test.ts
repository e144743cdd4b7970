import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { pause, reaches, scenarios } from '../contract/harness';
import { featuresEvent, localAdapter, payloadOf, remoteAdapter } from './adapters';

const scenario = scenarios(localAdapter);

test.each([
  [() => growthbook({ clientKey: 'key' }), /growthbook\(\) needs .*apiHost/],
  [() => growthbook({ apiHost: '/flags', clientKey: '' }), /needs .*clientKey/],
  [() => growthbook(undefined as never), /needs .*apiHost/],
  [() => growthbookRemote(undefined as never), /growthbookRemote\(\) needs .*apiHost/],
])('a missing option is named at once', (create, message) => expect(create).toThrow(message));

scenario("asks GrowthBook's routes, the stream at its own host", async ({ ready, server }) => {
  await ready({
    backend: growthbook({ apiHost: `${server.url}//`, clientKey: 'k', streamingHost: `${server.url}/s/` }),
  });
  await until(() => server.streams.size === 1);
  expect([server.requests[0].url, server.streamRequests[0].url]).toEqual(['/api/features/k', '/s/sub/k']);
});

scenario('reads a static file, and keeps its signature out of errors', async ({ ready, server }) => {
  const client = await ready({ backend: growthbook({ url: `${server.url}/flags.json?signature=secret` }) });
  server.fault = faults.reply({ status: 500, body: 'down' });
  await client.refresh();
  expect([client.isOn('a'), server.requests[0].url]).toEqual([true, '/flags.json?signature=secret']);
  expect(client.error?.message).toBe(`Could not load flags from ${server.url}/flags.json: HTTP 500 down`);
  expect(server.streamRequests).toEqual([]);
});

scenario('polls where no stream is offered', async ({ ready, server }) => {
  server.fault = faults.reply({ body: payloadOf({}) });
  await ready({}, { streaming: true, pollInterval: 10 });
  await until(() => server.requests.length > 3);
  expect(server.streamRequests).toEqual([]);
});

scenario('passes typeCoercion to the rules', async ({ ready, server }) => {
  server.fault = faults.reply({ body: { features: { a: { rules: [{ condition: { age: 8 }, force: true }] } } } });
  for (const typeCoercion of [true, false]) {
    const client = await ready({ backend: growthbook({ url: server.url, typeCoercion }), context: { age: '8' } });
    expect(client.isOn('a')).toBe(typeCoercion);
  }
});

scenario('takes a push byte by byte, whatever its date', async ({ live, server }) => {
  const client = await live();
  server.fault = faults.hang;
  const payload = { features: { text: { defaultValue: 'é😀' } }, dateUpdated: '1999-01-01T00:00:00.000Z' };
  for (const byte of Buffer.from(featuresEvent(payload).replaceAll('\n', '\r\n'))) {
    server.write(Uint8Array.of(byte));
    await pause(1);
  }
  await until(() => client.getValue('text', '') === 'é😀');
});

scenario('never shows the flags of a reply that a push has overtaken, nor its failure', async (rig) => {
  const client = await rig.live();
  const seen: string[] = [];
  client.on('change', (keys) => seen.push(...keys));
  for (const [key, fault] of [
    ['first', faults.reply({ body: payloadOf({ old: true }) })],
    ['second', faults.reply({ status: 500 })],
  ] as const) {
    let answer: (() => void) | undefined;
    rig.server.fault = (response) => (answer = () => fault(response, {}));
    const refreshed = client.refresh();
    await until(() => answer !== undefined);
    rig.server.fault = undefined;
    rig.push({ [key]: true });
    await until(() => client.isOn(key));
    answer!();
    await refreshed;
  }
  expect(seen).not.toContain('old');
  expect(client.statuses).toEqual(['initializing', 'ready']);
});

scenario('keeps its flags through a bad or cut push, and asks the server instead', async (rig) => {
  const client = await rig.live();
  const held = rig.server.hold();
  rig.flags = { b: true };
  rig.server.write(`event: features\ndata: {"feat\n\n${featuresEvent({ features: [] })}${featuresEvent({ error: 1 })}`);
  rig.server.write(featuresEvent(payloadOf({})).slice(0, -1));
  rig.server.endStreams();
  await until(() => held.length > 0);
  expect(client.keys()).toEqual(['a']);
  rig.server.fault = undefined;
  held[0]();
  await until(() => client.isOn('b'));
});

scenario('drops a stream whose event passes the size limit', async ({ live, server }) => {
  const client = await live();
  server.write(`event: features\ndata: ${' '.repeat(17 << 20)}`);
  await until(() => server.streamRequests[0].closed && server.streamRequests.length > 1);
  expect(client.isOn('a')).toBe(true);
});

scenario('ends an outage with a push', async (rig) => {
  const client = await rig.live();
  rig.server.fault = faults.reply({ status: 429, headers: { 'retry-after': '600' } });
  await client.refresh();
  expect(client.status).toBe('stale');
  rig.push({ b: true });
  await reaches(client, 'ready');
});

scenario("honours the stream's Retry-After", async ({ ready, server }) => {
  server.streamFault = faults.reply({ status: 503, headers: { 'retry-after': '2' } });
  await ready({}, { streaming: true });
  await until(() => server.streamRequests.length > 1);
  expect(server.streamRequests[1].time - server.streamRequests[0].time).toBeGreaterThanOrEqual(2000);
});

scenario('finishes a slow download after the timeout', async ({ connect, server }) => {
  server.fault = faults.slow(5, 100);
  const client = connect({ timeout: 50 });
  await reaches(client, 'ready');
  expect(client.statuses).toEqual(['initializing', 'error', 'ready']);
});

scenario('spoils only the malformed flag', async ({ ready, server }) => {
  server.fault = faults.reply({ body: { features: { good: { defaultValue: true }, bad: { rules: 7 } } } });
  const client = await ready();
  expect([client.isOn('good'), client.getFeature('bad').errorCode]).toEqual([true, 'PARSE_ERROR']);
});

scenario('opens no stream where replies have no streaming body, as in React Native', async ({ ready, server }) => {
  async function bufferedFetch(url: string, init: RequestInit) {
    const response = await fetch(url, init);
    const text = await response.text();
    return { ok: response.ok, status: response.status, headers: response.headers, text: async () => text } as Response;
  }
  const client = await ready({}, { fetch: bufferedFetch, streaming: true, pollInterval: 10 });
  await until(() => server.requests.length > 2);
  expect([client.isOn('a'), server.streamRequests]).toEqual([true, []]);
});

scenario('keeps its stream through a reply that offers none, as one from a cache in between may', async (rig) => {
  const client = await rig.live();
  rig.server.fault = faults.reply({ body: payloadOf({ b: true }) });
  await client.refresh();
  rig.push({ c: true });
  await until(() => client.isOn('c'));
  expect(rig.server.streamRequests).toHaveLength(1);
});

scenario('takes a push in order with the rest of its chunk, also one that goes back to earlier flags', async (rig) => {
  const client = await rig.live();
  rig.server.fault = faults.hang;
  rig.server.write([{ b: true }, { a: true }].map((flags) => featuresEvent(payloadOf(flags))).join(''));
  await pause(100);
  expect(client.keys()).toEqual(['a']);
  rig.server.write([{ c: true }, { d: true }].map((flags) => featuresEvent(payloadOf(flags))).join(''));
  await until(() => client.isOn('d'));
});

scenario('survives null among flags and saved groups', async ({ ready, server }) => {
  const good = { rules: [{ condition: { id: { $inGroup: 'staff' } }, force: true }] };
  server.fault = faults.reply({ body: { features: { good, bad: null }, savedGroups: { staff: ['ann'], gone: null } } });
  const client = await ready();
  expect([client.isOn('good'), client.getValue('bad', 7)]).toEqual([true, 7]);
});

for (const [name, adapter] of Object.entries({ growthbook: localAdapter, growthbookRemote: remoteAdapter })) {
  scenarios(adapter)(`${name} waits on while the API's database fails, but not for a wrong key`, async (rig) => {
    const refuse = (error: string) => faults.reply({ status: 400, body: { status: 400, error } });
    for (const error of ['Invalid API Key', 'Failed to get features (remote eval required)']) {
      rig.server.fault = refuse(error);
      const refused = rig.connect({ timeout: Infinity });
      expect(await refused.ready()).toBe('error');
      await refused.close();
    }
    rig.server.fault = refuse('Failed to get features');
    const client = rig.connect();
    await until(() => client.error?.message.includes('HTTP 400') ?? rig.server.requests.length > 3);
    rig.server.fault = undefined;
    expect([await client.ready(), client.statuses]).toEqual(['ready', ['initializing', 'ready']]);
  });

  scenarios(adapter)(`${name} lists no holdout or interleaving`, async (rig) => {
    rig.flags = { a: true, '$holdout:hld_1': true, '$interleave:x': true, $own: true };
    expect((await rig.ready()).keys()).toEqual(['a', '$own']);
  });
}

scenario('keeps a flag behind its holdout', async ({ ready, server }) => {
  const held = { parentConditions: [{ id: '$holdout:h', condition: { value: 'holdoutcontrol' } }], force: 'held' };
  const features = { a: { defaultValue: 'new', rules: [held] }, '$holdout:h': { defaultValue: 'holdoutcontrol' } };
  server.fault = faults.reply({ body: { features } });
  const client = await ready();
  expect([client.getValue('a', ''), Object.keys(client.dehydrate().flags)]).toEqual(['held', ['a']]);
});
