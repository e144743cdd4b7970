import { unleash } from 'halyard-flags/unleash';
import { faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { mapStorage, scenarios } from '../contract/harness';
import { queryOf, unleashAdapter } from './adapter';
import storedSession from './fixtures/session-id.v1.json';

const scenario = scenarios(unleashAdapter);
const toggle = (name: string, variant: object, more = {}) => ({
  name,
  enabled: true,
  variant: { name: 'v', enabled: true, ...variant },
  ...more,
});
const reports = (server) =>
  server.requests.filter(({ url }) => url === '/client/metrics').map(({ body }) => JSON.parse(body));

scenario('maps the context to fields and properties, all as text', async ({ ready, server }) => {
  const context = {
    id: 7,
    sessionId: 's1',
    remoteAddress: '192.0.2.1',
    currentTime: new Date(0),
    'a&b': 'ü =#',
    beta: false,
    teams: ['web', 'app'],
    address: { city: 'Oslo' },
    none: null,
    properties: { plan: 'pro' },
  };
  const client = await ready({ context }, { environment: 'test' } as never);
  expect(server.requests[0].headers.authorization).toBe('ck');
  expect(queryOf(server.requests[0])).toEqual({
    appName: 'shop',
    environment: 'test',
    userId: '7',
    sessionId: 's1',
    remoteAddress: '192.0.2.1',
    currentTime: '1970-01-01T00:00:00.000Z',
    'properties[a&b]': 'ü =#',
    'properties[beta]': 'false',
    'properties[teams]': 'web,app',
    'properties[address]': '{"city":"Oslo"}',
    'properties[plan]': 'pro',
  });
  await client.setContext({ targetingKey: 'key', id: 'id' });
  expect(queryOf(server.requests[1])).toMatchObject({ userId: 'key', 'properties[id]': 'id' });
  await client.setContext({ userId: 'user', targetingKey: 'key' });
  expect(queryOf(server.requests[2]).userId).toBe('user');
});

scenario("reuses the session id of Unleash's SDK, else its own", async ({ ready, server }) => {
  const sessionWith = async (storage) => (await ready({ storage }), queryOf(server.requests.at(-1)!).sessionId);
  expect(await sessionWith(mapStorage(storedSession))).toBe('4503599627370495');
  expect(await sessionWith(mapStorage({ ...storedSession, 'unleash:repository:sessionId': '"123"' }))).toBe('123');
  const corrupt = mapStorage({ 'unleash:repository:sessionId': '{' });
  const made = await sessionWith(corrupt);
  expect([made, await sessionWith(corrupt)]).toEqual([expect.stringMatching(/^\d+$/), made]);
});

scenario('keeps its session id when storage is allowed later, and gives it to no request', async (rig) => {
  const client = await rig.ready({ storage: false });
  const storage = mapStorage();
  client.setStorage(storage);
  await client.refresh();
  await client.forContext({}).ready();
  const [first, ...later] = rig.server.requests.map((request) => queryOf(request).sessionId);
  expect(later).toEqual([first, undefined]);
  expect(storage.dump()).toContain(first);
});

scenario('lets a malformed toggle or payload spoil only its own reads', async ({ ready, server }) => {
  const payloads = { json: '{', number: ' ', string: 7 };
  const toggles = [
    ...Object.entries(payloads).map(([type, value]) => toggle(type, { payload: { type, value } })),
    toggle('deep', { payload: { type: 'json', value: '['.repeat(70) + ']'.repeat(70) } }),
  ];
  server.fault = faults.reply({ body: { toggles: [...toggles, { name: 'odd', enabled: 'yes' }, null] } });
  const client = await ready();
  for (const { name } of toggles) {
    expect([name, client.isOn(name), client.getFeature(name, {}).errorCode]).toEqual([name, true, 'PARSE_ERROR']);
  }
  expect(client.getFeature('odd').errorCode).toBe('PARSE_ERROR');
});

scenario('fires another exposure when the user moves to another variant', async ({ ready, server }) => {
  const serve = (name: string) =>
    faults.reply({ body: { toggles: [toggle('cta', { name }, { impressionData: true })] } });
  server.fault = serve('blue');
  const client = await ready();
  const seen: string[] = [];
  client.on('exposure', ({ result }) => seen.push(result.key));
  for (const name of ['blue', 'green', 'green']) {
    server.fault = serve(name);
    await client.refresh();
    client.isOn('cta');
  }
  expect(seen).toEqual(['blue', 'green']);
});

scenario('keeps the counts of a failed report for the next, and stays ready', async ({ ready, server }) => {
  const client = await ready({}, { metricsInterval: 20 } as never);
  server.fault = (response, answer) => {
    faults.reply(reports(server).length === 1 ? { status: 500 } : answer)(response, answer);
    if (reports(server).length === 1) client.isOn('a');
  };
  client.isOn('a');
  const delivered = () =>
    reports(server)
      .slice(1)
      .reduce((sum, { bucket }) => sum + bucket.toggles.a.yes, 0);
  await until(() => delivered() === 2);
  await client.close();
  expect([delivered(), client.statuses, client.logged]).toEqual([2, ['initializing', 'ready'], []]);
});

scenario('counts a slow report once, however short the timeout', async ({ ready, server }) => {
  const client = await ready({ timeout: 20 }, { metricsInterval: 20 } as never);
  server.fault = faults.slow(1, 200);
  client.isOn('a');
  await until(() => reports(server).length > 0 && server.requests.every(({ closed }) => closed));
  await client.close();
  expect(reports(server)).toHaveLength(1);
});

scenario('closes while its last report hangs, however long the timeout', async ({ ready, server }) => {
  const client = await ready({ timeout: Infinity });
  server.fault = faults.hang;
  client.isOn('a');
  await client.close();
  await until(() => server.requests.every(({ closed }) => closed));
});

scenario('counts no peek, override or early read, and sends no empty report', async ({ connect, server }) => {
  const client = connect({}, { metricsInterval: 10 } as never);
  client.isOn('a');
  await client.ready();
  client.peek('a');
  client.override('b', true);
  client.isOn('b');
  await client.close();
  expect(reports(server)).toEqual([]);
});

test.each(['url', 'clientKey', 'appName'])('needs %s', (name) => {
  const options = { url: '/proxy', clientKey: 'ck', appName: 'shop', [name]: undefined };
  expect(() => unleash(options as never)).toThrow(`unleash() needs the option ${name}`);
});
