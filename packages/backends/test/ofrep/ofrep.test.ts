import { OFREPWebProvider } from '@openfeature/ofrep-web-provider';
import { ofrep } from 'halyard-flags/ofrep';
import { faults, faultyServer } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { mapStorage, pause, type Rig, scenarios } from '../contract/harness';
import { ofrepAdapter } from './adapter';
import { bulkAnswer, refetchEvent } from './wire';

const scenario = scenarios(ofrepAdapter);

const flags = [
  { key: 'on', value: true, reason: 'TARGETING_MATCH', variant: 'yes', metadata: { owner: 'web' } },
  { key: 'count', value: 0, reason: 'SPLIT' },
  { key: 'theme', value: { dark: true }, reason: 'DEFAULT' },
  { key: 'disabled', reason: 'DISABLED' },
  { key: 'broken', errorCode: 'INVALID_CONTEXT', errorDetails: 'ann@example.com is no number' },
  { key: 'odd', errorCode: 'UNHEARD_OF', value: true },
];

function serve({ server }: Rig, body: () => unknown) {
  server.fault = (response) => faults.reply(bulkAnswer(body(), server.requests.at(-1)!))(response, {});
}

test('a missing url is named at once', () => expect(() => ofrep({} as never)).toThrow('ofrep() needs the option url'));

scenario('gives values, reasons, metadata and errors for each flag', async (rig) => {
  serve(rig, () => ({ flags: [...flags, null, { value: 1 }], metadata: { version: 3, owner: 'all' } }));
  const client = await rig.ready();
  expect(client.getFeature('on', false)).toMatchObject({
    value: true,
    reason: 'TARGETING_MATCH',
    variant: 'yes',
    flagMetadata: { version: 3, owner: 'web' },
  });
  expect([client.getValue('count', 9), client.getValue('theme', {})]).toEqual([0, { dark: true }]);
  expect(client.getFeature('disabled', true)).toMatchObject({ value: true, reason: 'DISABLED' });
  expect(client.getFeature('disabled', true).errorCode).toBeUndefined();
  expect(client.getFeature('broken', 1)).toMatchObject({ value: 1, errorMessage: 'ann@example.com is no number' });
  expect(['broken', 'odd', 'absent', 'count'].map((key) => client.getFeature(key, false).errorCode)).toEqual([
    'INVALID_CONTEXT',
    'GENERAL',
    'FLAG_NOT_FOUND',
    'TYPE_MISMATCH',
  ]);
});

scenario('the official provider reads the same from the test server, and revalidates with it', async (rig) => {
  serve(rig, () => ({ flags: flags.slice(0, 5) }));
  const provider = new OFREPWebProvider({ baseUrl: rig.server.url, pollInterval: 20, cacheMode: 'disabled' });
  try {
    await provider.initialize({ targetingKey: 'ann' });
    await until(() => rig.server.requests.length > 2);
    const client = await rig.ready();
    const resolved = [
      ['on', false, provider.resolveBooleanEvaluation('on', false, {})],
      ['count', 9, provider.resolveNumberEvaluation('count', 9, {})],
      ['theme', {}, provider.resolveObjectEvaluation('theme', {}, {})],
      ['disabled', true, provider.resolveBooleanEvaluation('disabled', true, {})],
      ['broken', 1, provider.resolveNumberEvaluation('broken', 1, {})],
    ] as const;
    for (const [key, fallback, theirs] of resolved) {
      const ours = client.getFeature(key, fallback);
      expect([ours.value, ours.variant, ours.errorCode]).toEqual([theirs.value, theirs.variant, theirs.errorCode]);
    }
    expect(rig.server.requests[1].headers['if-none-match']).toBeDefined();
  } finally {
    await provider.onClose?.();
  }
});

scenario('sends the targeting key as text: targetingKey, else id', async ({ ready, server }) => {
  const client = await ready({ context: { id: 7, plan: 'pro' } });
  await client.setContext({ id: 7, targetingKey: 'own' });
  expect(server.requests.map(({ body }) => JSON.parse(body).context)).toEqual([
    { id: 7, plan: 'pro', targetingKey: '7' },
    { id: 7, targetingKey: 'own' },
  ]);
});

scenario("revalidates by ETag, but never with another user's, nor with a bad reply's", async ({ ready, server }) => {
  const client = await ready();
  await client.refresh();
  expect([client.status, client.isOn('a')]).toEqual(['ready', true]);
  server.fault = faults.reply({ headers: { etag: '"bad"' }, body: {} });
  await client.refresh();
  server.fault = undefined;
  await client.refresh();
  expect(client.status).toBe('ready');
  await client.setContext({ id: 'bob' });
  const tags = server.requests.map(({ headers }) => headers['if-none-match']);
  expect(tags).toEqual([undefined, expect.stringMatching(/^"\w{40}"$/), tags[1], tags[1], undefined]);
});

scenario("names an event's version in the request that it prompts, and in no other", async ({ live, server }) => {
  const client = await live();
  server.write(refetchEvent({ etag: 'W/"a&b"', lastModified: 1700000000 }));
  const queries = () => server.requests.map(({ url }) => url.split('?')[1]).filter(Boolean);
  await until(() => queries().length > 0);
  await client.refresh();
  expect(queries()).toEqual(['flagConfigEtag=W%2F%22a%26b%22&flagConfigLastModified=1700000000']);
});

scenario("neither stores nor logs a stream's address, and stores no error details", async (rig) => {
  const storage = mapStorage();
  serve(rig, () => ({ flags, eventStreams: [{ type: 'sse', url: `${rig.server.url}/events?token=secret` }] }));
  rig.server.streamFault = faults.reply({ status: 500 });
  const client = await rig.ready({ storage }, { streaming: true });
  await until(() => rig.server.streamRequests.length > 1);
  expect(storage.dump()).not.toMatch(/secret|example\.com/);
  expect(client.logged).toEqual([]);
});

scenario("follows each known stream, another origin's without the app's headers, and each user's own", async (rig) => {
  const other = await faultyServer(() => ({}));
  try {
    serve(rig, () => ({
      flags,
      eventStreams: [
        { type: 'websocket', url: `${rig.server.url}/socket` },
        { type: 'sse', endpoint: { requestUri: `/${ofrepAdapter.userOf!(rig.server.requests.at(-1)!)}` } },
        { type: 'sse', endpoint: { origin: other.url, requestUri: '/all' } },
      ],
    }));
    const client = await rig.live({}, { headers: { authorization: 'Bearer secret' } });
    await until(() => other.streams.size === 1);
    expect(other.streamRequests[0].headers.authorization).toBeUndefined();
    await client.setContext({ id: 'bob' });
    const streams = () => rig.server.streamRequests.map(({ url, closed }) => `${url} ${closed ? 'closed' : 'open'}`);
    await until(() => expect(streams()).toEqual(['/ann closed', '/bob open']));
  } finally {
    await other.close();
  }
});

scenario('settles on one stream when every reply signs its address anew', async (rig) => {
  serve(rig, () => ({
    flags,
    eventStreams: [{ type: 'sse', url: `${rig.server.url}/${rig.server.requests.length}` }],
  }));
  await rig.live();
  await until(() => rig.server.requests.length === 2);
  await pause(300);
  expect(rig.server.streamRequests).toHaveLength(1);
});

scenario('gets a new address for a stream whose own has expired', async (rig) => {
  serve(rig, () => ({
    flags,
    eventStreams: [{ type: 'sse', url: `${rig.server.url}/${rig.server.requests.length}` }],
  }));
  await rig.live();
  rig.server.streamFault = faults.reply({ status: 401 });
  rig.server.endStreams();
  await until(() => rig.server.streamRequests.some(({ url }) => url !== '/1'));
});

scenario("goes by an event's data, whatever the event is called", async (rig) => {
  const client = await rig.live();
  rig.server.write('event: other\ndata: {"type":"refetchEvaluation","etag":"v2"}\n\n');
  await until(() => rig.server.requests.some(({ url }) => url.endsWith('?flagConfigEtag=v2')));
  expect(client.status).toBe('ready');
});

scenario("keeps an event's version when its request is merged with a catch-up", async (rig) => {
  const client = await rig.live();
  const held = rig.server.hold();
  const refreshed = client.refresh();
  await until(() => held.length > 0);
  rig.server.write(refetchEvent({ etag: 'v2' }));
  rig.server.endStreams();
  await until(() => rig.server.streams.size === 1);
  rig.server.fault = undefined;
  held[0]();
  await refreshed;
  await until(() => rig.server.requests.some(({ url }) => url.endsWith('?flagConfigEtag=v2')));
});

scenario('polls while one of its streams fails, however lively the other', async (rig) => {
  const gone = await faultyServer(() => ({}));
  gone.streamFault = faults.reply({ status: 404 });
  const heartbeat = setInterval(() => rig.server.write(':\n\n'), 2);
  try {
    serve(rig, () => ({ flags, eventStreams: [rig.server.url, gone.url].map((url) => ({ type: 'sse', url })) }));
    await rig.live({}, { pollInterval: 20 });
    await until(() => rig.server.requests.length > 20);
  } finally {
    clearInterval(heartbeat);
    await gone.close();
  }
});

scenario("leaves the last user's stream when only a catch-up gets the next one's flags", async (rig) => {
  const list = () => ({
    flags,
    eventStreams: [{ type: 'sse', url: `/${ofrepAdapter.userOf!(rig.server.requests.at(-1)!)}` }],
  });
  serve(rig, list);
  const client = await rig.live();
  // The refusal's retry comes after the stream's reconnection.
  rig.server.fault = faults.reply({ status: 401 });
  await client.setContext({ id: 'bob' });
  serve(rig, list);
  rig.server.endStreams();
  await until(() => rig.server.streamRequests.some(({ url }) => url === '/bob'));
});

scenario('keeps its tags through a failed connection', async ({ ready, server }) => {
  const client = await ready();
  await client.refresh();
  server.fault = (response) => ((server.fault = undefined), response.destroy());
  await client.refresh();
  await client.refresh();
  expect(server.requests.map(({ headers }) => 'if-none-match' in headers)).toEqual([false, true, true, false, true]);
});
