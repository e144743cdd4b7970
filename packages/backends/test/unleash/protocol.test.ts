import { unleash } from 'halyard-flags/unleash';
import { faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { mapStorage, scenarios } from '../contract/harness';
import { version } from '../../../../package.json';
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

scenario('the default visitor is her stored session and no user, after a logout too', async ({ ready, server }) => {
  const client = await ready({ context: undefined, storage: mapStorage(storedSession) });
  await client.updateContext({ locale: 'de' });
  await client.setContext({ id: 'ann' });
  await client.setContext(null);
  const visitor = { appName: 'shop', sessionId: '4503599627370495' };
  expect(server.requests.map(queryOf)).toEqual([
    visitor,
    { ...visitor, 'properties[locale]': 'de' },
    { ...visitor, userId: 'ann' },
    visitor,
  ]);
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

const uncertain = {
  'is answered after 3.5 s': faults.slow(1, 3500),
  'is cut off': faults.reset,
  'has its answer cut': faults.cut,
  'meets a gateway that gives up': faults.reply({ status: 504 }),
};
for (const [fate, fault] of Object.entries(uncertain)) {
  scenario(`never repeats a report that ${fate}`, async ({ ready, server }) => {
    const client = await ready({}, { metricsInterval: 20 } as never);
    server.fault = fault;
    client.isOn('a');
    await until(() => reports(server).length > 0 && server.requests.every(({ closed }) => closed));
    server.fault = undefined;
    client.isOn('b');
    await until(() => reports(server).length > 1);
    await client.close();
    expect(reports(server).map(({ bucket }) => Object.keys(bucket.toggles))).toEqual([['a'], ['b']]);
  });
}

scenario('keeps the counts of a report that never left, or found no server', async ({ ready, server }) => {
  let attempts = 0;
  let signedIn = true;
  const headers = () => (attempts++, signedIn ? { connection: 'close' } : Promise.reject(new Error('signed out')));
  const client = await ready({}, { metricsInterval: 20, headers } as never);
  await server.close();
  signedIn = false;
  client.isOn('a');
  await until(() => attempts > 2);
  signedIn = true;
  await until(() => attempts > 6);
  await server.reopen();
  await until(() => reports(server).length > 0);
  expect(reports(server)[0].bucket.toggles.a.yes).toBe(1);
});

scenario('counts the variant of a whole feature, and none for isOn', async ({ ready, server }) => {
  server.fault = faults.reply({ body: { toggles: [toggle('cta', { name: 'blue' })] } });
  const client = await ready({}, { metricsInterval: undefined } as never);
  expect([client.getFeature('cta').variant, client.isOn('cta')]).toEqual(['blue', true]);
  await client.close();
  expect(reports(server)[0].bucket.toggles).toEqual({ cta: { yes: 2, no: 0, variants: { blue: 1 } } });
});

scenario('names itself, the app and the connection in every request', async ({ ready, server }) => {
  const client = await ready({}, { appName: 'shop 商店', metricsInterval: undefined } as never);
  client.isOn('a');
  await client.close();
  const [first, report] = server.requests.map(({ headers }) =>
    ['sdk', 'appname', 'connection-id'].map((name) => headers[`unleash-${name}`]),
  );
  expect(first).toEqual([
    `halyard-flags:${version}`,
    'shop %E5%95%86%E5%BA%97',
    expect.stringMatching(/^[\da-f-]{36}$/),
  ]);
  expect([report, reports(server)[0].appName]).toEqual([first, 'shop 商店']);
});

scenario('with impressionDataAll fires an exposure for any toggle, one that is off too', async ({ ready }) => {
  const client = await ready({}, { impressionDataAll: true } as never);
  const seen: string[] = [];
  client.on('exposure', ({ experiment, result }) => seen.push(`${experiment.key} ${result.key}`));
  client.peek('peeked');
  for (const key of ['a', 'a', 'off']) client.isOn(key);
  client.getValue('absent', '');
  expect(seen).toEqual(['a enabled', 'off disabled', 'absent disabled']);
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
