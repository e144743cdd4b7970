import { createApp } from '@unleash/proxy';
import { createNewClient } from '@unleash/proxy/dist/create-client';
import { createProxyConfig } from '@unleash/proxy/dist/config';
import { type ClientOptions, createClient, firstOf, type FlagClient, localFlags } from 'halyard-flags';
import { unleash, type UnleashOptions } from 'halyard-flags/unleash';
import { listen } from '../../../../test-support/listen';
import { until } from '../../../../test-support/until';

const always = [{ name: 'default', parameters: {}, constraints: [] }];
const only = (contextName: string, value: string) => [
  { ...always[0], constraints: [{ contextName, operator: 'IN', values: [value] }] },
];
const withVariant = (name: string, payload?: object, more = {}) => ({
  name,
  enabled: true,
  strategies: always,
  variants: [{ name: 'blue', weight: 1000, stickiness: 'default', payload }],
  ...more,
});
const toggles = [
  { name: 'plain', enabled: true, strategies: always },
  { name: 'killed', enabled: false, strategies: always },
  { name: 'forAnn', enabled: true, strategies: only('userId', 'änn') },
  { name: 'forPro', enabled: true, strategies: only('plan', 'pro & co') },
  withVariant('named'),
  withVariant('text', { type: 'string', value: '42' }),
  withVariant('number', { type: 'number', value: '0.5' }),
  withVariant('json', { type: 'json', value: '{"columns":3}' }),
  withVariant('csv', { type: 'csv', value: 'a,b' }),
  withVariant('watched', { type: 'string', value: 'Buy' }, { impressionData: true }),
];

const ignore = () => {};
const clients: FlagClient[] = [];
let upstream, proxy, evaluator;

beforeAll(async () => {
  // The proxy evaluates its bootstrap data. It still calls an Unleash server, which this stands in for.
  upstream = await listen((request, response) => response.writeHead(request.method === 'GET' ? 304 : 202).end());
  const options = {
    unleashUrl: `${upstream.url}/api`,
    unleashApiToken: 'token',
    clientKeys: ['ck'],
    expBootstrap: { data: toggles },
    storageProvider: { get: async () => undefined, set: async () => {} },
    logger: { debug: ignore, info: ignore, warn: ignore, error: ignore, fatal: ignore },
  } as never;
  evaluator = createNewClient(createProxyConfig(options));
  proxy = await listen(createApp(options, evaluator));
  await until(() => evaluator.isReady());
});
afterEach(() => Promise.all(clients.splice(0).map((client) => client.close())));
afterAll(() => {
  evaluator.metrics.stop();
  evaluator.unleash.destroy();
  return Promise.all([proxy.close(), upstream.close()]);
});

const backend = (options: Partial<UnleashOptions> = {}) =>
  unleash({ url: `${proxy.url}/proxy`, clientKey: 'ck', appName: 'shop', ...options });

async function connect(options: ClientOptions = {}) {
  const client = createClient({ backend: backend(), context: { id: 'änn' }, timeout: 15_000, ...options });
  clients.push(client);
  await client.ready();
  return client;
}

test('a boolean read gives whether the toggle is enabled, and an absent one is off', async () => {
  const client = await connect();
  expect(['plain', 'json', 'killed', 'unknown'].map((key) => client.getValue(key, true))).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(client.getFeature('killed', true)).toMatchObject({ reason: 'DISABLED', errorCode: undefined });
});

test("other reads give the payload by its type, else the variant's name, else the fallback", async () => {
  const client = await connect();
  expect(client.getValue('number', 1)).toBe(0.5);
  expect(client.getValue('json', {})).toEqual({ columns: 3 });
  expect(['text', 'csv', 'named'].map((key) => client.getValue(key, ''))).toEqual(['42', 'a,b', 'blue']);
  expect(client.getFeature('text', 1).errorCode).toBe('TYPE_MISMATCH');
  for (const key of ['plain', 'killed']) {
    expect(client.getFeature(key, 'none')).toMatchObject({ value: 'none', errorCode: undefined });
  }
});

test.each(['GET', 'POST'] as const)('the proxy targets by user and property over %s', async (method) => {
  const client = await connect({ backend: backend({ method }) });
  expect([client.isOn('forAnn'), client.isOn('forPro')]).toEqual([true, false]);
  await client.setContext({ id: 'bob', plan: 'pro & co' });
  expect([client.isOn('forAnn'), client.isOn('forPro')]).toEqual([false, true]);
});

test('revalidates with the ETag', async () => {
  const statuses: number[] = [];
  const watching = (url, init) => fetch(url, init).then((response) => (statuses.push(response.status), response));
  const client = await connect({ backend: backend({ fetch: watching }) });
  await client.refresh();
  expect([statuses, client.status]).toEqual([[200, 304], 'ready']);
});

test('a wrong key is an error that says so', async () => {
  const client = await connect({ backend: backend({ clientKey: 'wrong' }), logger: { debug: ignore, error: ignore } });
  expect([client.status, client.error?.message]).toEqual(['error', expect.stringContaining('HTTP 401')]);
});

test('a toggle with impression data fires one exposure, when it is read', async () => {
  const client = await connect();
  const exposures = jest.fn();
  client.on('exposure', exposures);
  client.peek('watched', '');
  client.getValue('text', '');
  expect(exposures).not.toHaveBeenCalled();
  client.getValue('watched', '');
  client.isOn('watched');
  expect(exposures.mock.calls).toMatchObject([
    [
      {
        experiment: { key: 'watched' },
        result: { key: 'blue', value: 'Buy', hashAttribute: 'userId', hashValue: 'änn' },
      },
    ],
  ]);
});

test('the proxy accepts the usage counts', async () => {
  const client = await connect();
  const registered = jest.spyOn(evaluator, 'registerMetrics');
  for (const key of ['plain', 'plain', 'killed']) client.isOn(key);
  for (const key of ['text', 'killed']) client.getValue(key, '');
  await client.close();
  const [[report]] = registered.mock.calls;
  expect(report.appName).toBe('shop');
  expect(report.bucket.toggles).toEqual({
    plain: { yes: 2, no: 0, variants: {} },
    killed: { yes: 0, no: 2, variants: { disabled: 1 } },
    text: { yes: 1, no: 0, variants: { blue: 1 } },
  });
});

test('a snapshot carries each type of read', async () => {
  const reader = (await connect()).forContext({ id: 'bob' });
  await reader.ready();
  const client = createClient({ bootstrap: reader.dehydrate(['json', 'killed']) });
  expect([client.isOn('json'), client.getValue('json', {}), client.getValue('killed', true)]).toEqual([
    true,
    { columns: 3 },
    false,
  ]);
});

test('under firstOf, built-in defaults cannot switch on what Unleash has switched off', async () => {
  const client = await connect({ backend: firstOf(backend(), localFlags({ killed: true, theme: 'dark' })) });
  expect([client.isOn('killed'), client.getValue('theme', 'light')]).toEqual([false, 'dark']);
});
