// The vendors' real server SDKs, with every host on loopback or switched off.
import { Agent } from 'node:http';
import { Experiment } from '@amplitude/experiment-node-server';
import { init, integrations } from '@launchdarkly/node-server-sdk';
import { createClient, type Backend } from 'halyard-flags';
import { amplitude } from 'halyard-flags/amplitude';
import { firebase } from 'halyard-flags/firebase';
import { launchdarkly } from 'halyard-flags/launchdarkly';
import { posthog } from 'halyard-flags/posthog';
import * as servers from 'halyard-flags/server-sdks';
import { statsig } from 'halyard-flags/statsig';
import { PostHog } from 'posthog-node';
import { StatsigServer } from 'statsig-node';
import { faults, faultyServer, type FaultyServer } from '../../../../test-support/faultyServer';
import * as services from './services';

const logger = { debug() {}, info() {}, warn() {}, error() {} };
let server: FaultyServer | undefined;
afterEach(() => server?.close());

/** A browser's client, as it starts from the snapshot of one request. */
async function hydrated(backend: Backend, context: Record<string, unknown>) {
  const client = createClient({ backend, logger, timeout: 15_000 });
  const reader = client.forContext(context);
  await reader.ready();
  expect(client.status).toBe('ready');
  await client.close();
  if (reader.error) throw reader.error;
  return createClient({ bootstrap: reader.dehydrate(), context });
}

const serve = async (service: services.Service) =>
  (server = await faultyServer((request) => {
    const user = service.asked(request)?.[service.idField];
    return service.answer({ theme: `for ${user}`, color: 'blue', banner: true, legacy: false }, 1);
  }));

const variantsOf = (page) => [
  page.getValue('theme', ''),
  page.getValue('color', {}),
  page.getValue('banner', false),
  page.getValue('legacy', true),
];

test('posthog-node gives a snapshot, captures nothing, and its hidden failure is an error', async () => {
  const { url, requests } = await serve(services.posthog);
  const sdk = new PostHog('token', { host: url, featureFlagsRequestTimeoutMs: 15_000 });
  const backend = servers.posthogServer(sdk);
  const page = await hydrated(backend, { id: 'ann', plan: 'pro' });
  expect(variantsOf(page)).toEqual(['for ann', { hex: '#00f' }, true, false]);
  await expect(hydrated(backend, { plan: 'pro' })).rejects.toThrow('needs an `id`');
  server!.fault = faults.reply({ status: 403 });
  await expect(hydrated(backend, { id: 'bob' })).rejects.toThrow('PostHog gave no flags');
  await sdk.shutdown();
  expect(requests.map(services.posthog.asked)).toMatchObject([{ person_properties: { plan: 'pro' } }, {}]);
});

test("Amplitude's remote client gives a snapshot", async () => {
  const { url, requests } = await serve(services.amplitude);
  const sdk = Experiment.initializeRemote('server-key', {
    serverUrl: url,
    fetchRetries: 0,
    httpAgent: new Agent() as never,
  });
  const page = await hydrated(servers.amplitudeServer(sdk), { id: 'ann', plan: 'pro', country: 'NL' });
  expect(variantsOf(page)).toEqual(['for ann', { hex: '#00f' }, true, false]);
  expect(services.amplitude.asked(requests[0])).toMatchObject({ country: 'NL', user_properties: { plan: 'pro' } });
});

test("Amplitude's local client gives a snapshot", async () => {
  const forPro = { selector: ['context', 'user', 'user_properties', 'plan'], op: 'is', values: ['pro'] };
  const variants = { on: { key: 'on', value: 'on' }, off: { key: 'off', metadata: { default: true } } };
  const segments = [{ conditions: [[forPro]], variant: 'on' }, { variant: 'off' }];
  const { url } = (server = await faultyServer(() => ({ body: [] })));
  const bootstrap = { exports: { key: 'exports', variants, segments } };
  // It is never started, so it asks for nothing.
  const sdk = Experiment.initializeLocal('server-key', { serverUrl: url, streamServerUrl: url, bootstrap } as never);
  const exportsOf = async (plan: string) =>
    (await hydrated(servers.amplitudeServer(sdk), { id: 'ann', plan })).peek('exports').value;
  expect([await exportsOf('pro'), await exportsOf('free')]).toEqual([true, false]);
});

test("LaunchDarkly's server SDK gives a snapshot of the flags that browsers may have", async () => {
  const { url } = (server = await faultyServer(() => ({})));
  const data = new integrations.TestData();
  const forBrowsers = {
    on: true,
    clientSideAvailability: { usingEnvironmentId: true },
    version: 1,
    variations: ['light', 'dark'],
    fallthrough: { variation: 0 },
  };
  const rules = [{ id: 'r', variation: 1, clauses: [{ attribute: 'plan', op: 'in', values: ['pro'] }] }];
  await data.usePreconfiguredFlag({ ...forBrowsers, key: 'theme', rules });
  await data.update(data.flag('secret').booleanFlag().on(true));
  const hosts = { baseUri: url, streamUri: url, eventsUri: url };
  const sdk = init('key', {
    ...hosts,
    updateProcessor: data.getFactory(),
    sendEvents: false,
    diagnosticOptOut: true,
    logger,
  });
  await sdk.waitForInitialization({ timeout: 15 });

  const page = await hydrated(servers.launchdarklyServer(sdk), { id: 'ann', plan: 'pro' });
  expect([page.keys(), page.getValue('theme', '')]).toEqual([['theme'], 'dark']);
  const whole = await hydrated(servers.launchdarklyServer(sdk, { clientSideOnly: false }), { id: 'bob' });
  expect([whole.isOn('secret'), whole.getValue('theme', '')]).toEqual([true, 'light']);
  await expect(hydrated(servers.launchdarklyServer(sdk), { plan: 'pro' })).rejects.toThrow('no `id`');
  sdk.close();
});

test('statsig-node gives a snapshot of gates, configs and their parameters', async () => {
  const forPro = { type: 'user_field', field: 'plan', operator: 'any', targetValue: ['pro'], idType: 'userID' };
  const spec = (name: string, entity: string, defaultValue: unknown, returnValue: unknown) => ({
    name,
    entity,
    type: entity,
    salt: name,
    enabled: true,
    idType: 'userID',
    defaultValue,
    rules: [
      { name: 'r', id: 'r', salt: 'r', idType: 'userID', passPercentage: 100, conditions: [forPro], returnValue },
    ],
  });
  const specs = {
    has_updates: true,
    time: 1,
    feature_gates: [spec('exports', 'feature_gate', false, true)],
    dynamic_configs: [spec('list', 'dynamic_config', { rows: 10 }, { rows: 50 })],
    layer_configs: [],
  };
  const { url } = (server = await faultyServer(() => ({ body: specs })));
  const sdk = new StatsigServer('secret-key', {
    // The address for its own exceptions cannot be set, so every request is readdressed.
    networkOverrideFunc: (address, request) => fetch(url + new URL(address).pathname, request),
    api: url,
    disableAllLogging: true,
    disableDiagnostics: true,
    disableIdListsSync: true,
    initStrategyForIDLists: 'none',
    initStrategyForIP3Country: 'none',
    logger,
  });
  await sdk.initializeAsync();
  const valuesFor = async (plan: string) => {
    const page = await hydrated(servers.statsigServer(sdk), { id: 'ann', plan });
    return [page.isOn('exports'), page.getValue('list', {}), page.getValue('list.rows', 0)];
  };
  expect(await valuesFor('pro')).toEqual([true, { rows: 50 }, 50]);
  expect(await valuesFor('free')).toEqual([false, { rows: 10 }, 10]);
  await sdk.shutdownAsync();
});

test.each(Object.entries({ posthog, launchdarkly, statsig, amplitude, firebase, ...servers }))(
  '%s refuses what is no SDK',
  (name, create: (sdk: unknown) => unknown) => {
    for (const wrong of [undefined, {}, 'client-key'])
      expect(() => create(wrong)).toThrow(`${name}() needs an instance`);
  },
);
