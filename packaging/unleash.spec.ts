// The `unleash` backend beside Unleash's own client, against the real server.
import { expect, test } from '@playwright/test';
import { createClient } from 'halyard-flags';
import { unleash } from 'halyard-flags/unleash';
import { InMemoryStorageProvider, UnleashClient } from 'unleash-proxy-client';
import { FRONTEND_TOKEN, startUnleash } from './unleashServer';

const only = (contextName: string, value: string) => ({
  constraints: [{ contextName, operator: 'IN', values: [value] }],
});
const variant = (name: string, type?: string, value?: string) => ({
  name,
  weight: 1000,
  weightType: 'variable',
  stickiness: 'default',
  payload: type && { type, value },
});

const TOGGLES = {
  plain: {},
  killed: { off: true },
  half: { rollout: '50' },
  forAnn: only('userId', 'änn'),
  forPro: only('plan', 'pro & co'),
  inDefault: only('environment', 'default'),
  inDevelopment: only('environment', 'development'),
  split: { variants: [variant('a'), variant('b'), variant('c')], impressionData: true },
  text: { variants: [variant('t', 'string', '42')] },
  number: { variants: [variant('n', 'number', '0.5')] },
  json: { variants: [variant('j', 'json', '{"columns":3}')] },
};
const KEYS = Object.keys(TOGGLES);
const USERS = ['änn', ...Array.from({ length: 19 }, (_, index) => `user-${index}`)].map((userId, index) => ({
  userId,
  properties: { plan: index % 2 ? 'pro & co' : 'free' },
}));

const cleanups: (() => unknown)[] = [];
let server: Awaited<ReturnType<typeof startUnleash>>;

function ours(appName: string, options = {}) {
  const backend = unleash({ url: server.url, clientKey: FRONTEND_TOKEN, appName, ...options });
  const client = createClient({ backend, timeout: 60_000 });
  cleanups.push(client.close);
  return client;
}

async function theirs(appName: string, options = {}) {
  const storageProvider = new InMemoryStorageProvider();
  const address = { url: server.url, clientKey: FRONTEND_TOKEN, appName };
  const client = new UnleashClient({ ...address, fetch, storageProvider, disableRefresh: true, ...options });
  cleanups.push(() => client.stop());
  await client.start();
  return client;
}

test.describe.configure({ mode: 'default' });

test.beforeAll(async () => {
  server = await startUnleash(cleanups);
  for (const [name, toggle] of Object.entries<Record<string, unknown>>(TOGGLES)) {
    const { off, rollout = '100', impressionData, ...strategy } = toggle;
    const environment = `/${name}/environments/development`;
    const parameters = { rollout, stickiness: 'default', groupId: name };
    await server.admin('', { name, impressionData });
    await server.admin(`${environment}/strategies`, { name: 'flexibleRollout', parameters, ...strategy });
    if (!off) await server.admin(`${environment}/on`);
  }
  const probe = ours('probe', { metricsInterval: 0, pollInterval: 200 });
  await expect.poll(() => probe.keys(), { timeout: 60_000 }).toContain(KEYS.at(-1));
  await probe.close();
});

test.afterAll(async () => {
  for (const cleanup of cleanups.reverse()) await cleanup();
});

for (const method of ['GET', 'POST']) {
  test(`values, variants and impressions over ${method} are the official client's @matrix`, async () => {
    const impressionDataAll = method === 'POST';
    const client = ours('values', { method, impressionDataAll, metricsInterval: 0 });
    const official = await theirs('values', {
      usePOSTrequests: method === 'POST',
      impressionDataAll,
      disableMetrics: true,
    });
    const [exposures, impressions] = [new Set<string>(), new Set<string>()];
    client.on('exposure', ({ experiment, result }) => exposures.add(`${result.hashValue} ${experiment.key}`));
    official.on('impression', ({ context, featureName }) => impressions.add(`${context.userId} ${featureName}`));
    const seen = new Set<string>();

    for (const user of USERS) {
      await Promise.all([client.setContext(user), official.updateContext(user)]);
      for (const key of [...KEYS, 'unknown']) {
        const { enabled, name } = official.getVariant(key);
        const feature = client.getFeature(key);
        expect([key, feature.on, feature.variant]).toEqual([key, official.isEnabled(key), enabled ? name : undefined]);
        seen.add(`${key} ${feature.variant ?? feature.on}`);
      }
    }
    expect([client.getValue('text', ''), client.getValue('number', 0), client.getValue('json', {})]).toEqual([
      '42',
      0.5,
      { columns: 3 },
    ]);
    const outcomes = ['half true', 'half false', 'forAnn true', 'forPro true', 'split a', 'split b', 'split c'];
    expect([...seen]).toEqual(expect.arrayContaining(outcomes));
    expect(exposures).toEqual(impressions);
    expect(exposures.size).toBe(USERS.length * (impressionDataAll ? KEYS.length + 1 : 1));
  });
}

test("without the option, the context's environment is `default` and not the token's @matrix", async () => {
  for (const environment of [undefined, 'development']) {
    const client = ours('environments', { environment, metricsInterval: 0 });
    await client.ready();
    expect([client.isOn('inDefault'), client.isOn('inDevelopment')]).toEqual([!environment, !!environment]);
  }
});

test("the recorded metrics are the official client's, and the app is listed @matrix", async () => {
  // Each report arrives at once, and its answer late.
  async function slowReports(url: string, init: RequestInit) {
    const response = await fetch(url, init);
    if (url.endsWith('/metrics')) await new Promise((resolve) => setTimeout(resolve, 3500));
    return response;
  }
  const client = ours('ours', { fetch: slowReports, metricsInterval: 100 });
  const official = await theirs('theirs');
  for (const user of USERS) {
    await Promise.all([client.setContext(user), official.updateContext(user)]);
    for (const key of ['plain', 'killed', 'half', 'split']) expect(client.isOn(key)).toBe(official.isEnabled(key));
    expect(client.getFeature('split').variant).toBe(official.getVariant('split').name);
    for (const key of ['text', 'plain', 'killed']) {
      expect(client.getValue(key, 'none')).toBe(official.getVariant(key).payload?.value ?? 'none');
    }
  }
  await official.sendMetrics();

  const recorded = (app: string) => [
    ...server.query(`select feature_name, sum(yes), sum(no) from client_metrics_env
      where app_name = '${app}' group by 1 order by 1`),
    ...server.query(`select feature_name, variant, sum(count) from client_metrics_env_variants
      where app_name = '${app}' group by 1, 2 order by 1, 2`),
  ];
  const slowly = { timeout: 120_000 };
  const listed = () => server.query(`select app_name, split_part(sdk_version, ':', 1) from client_instances`);
  await expect.poll(listed, slowly).toContain('ours halyard-flags');
  expect(server.query('select app_name from client_applications')).toContain('ours');
  await client.close();
  await expect.poll(() => recorded('theirs'), slowly).toEqual(expect.arrayContaining(['plain 40 0', 'text t 20']));
  await expect.poll(() => recorded('ours'), slowly).toEqual(recorded('theirs'));
});

test('a wrong token ends the wait at once, and names the cause @matrix', async () => {
  const client = createClient({
    backend: unleash({ url: server.url, clientKey: 'default:development.wrong', appName: 'shop' }),
    timeout: Infinity,
    logger: { debug() {}, error() {} },
  });
  cleanups.push(client.close);
  expect([await client.ready(), client.error?.message]).toEqual(['error', expect.stringContaining('HTTP 401')]);
});
