import { evaluateFeatures } from '@growthbook/proxy-eval';
import { createClient, type Exposure, type FlagClient, localFlags } from 'halyard-flags';
import { faults } from '../../../../test-support/faultyServer';
import { bundle } from '../../../../test-support/page';
import { until } from '../../../../test-support/until';
import { mapStorage, type Rig, scenarios } from '../contract/harness';
import { remoteAdapter } from './adapters';

const scenario = scenarios(remoteAdapter);

const payload = {
  features: {
    pro: { defaultValue: false, rules: [{ condition: { plan: 'pro' }, force: true }] },
    nothing: { defaultValue: null },
    checkout: { defaultValue: 'none', rules: [{ key: 'checkout-test', variations: ['old', 'new'], hashVersion: 2 }] },
    byEmail: { rules: [{ key: 'email-test', variations: [{ n: 0 }, { n: 1 }], hashAttribute: 'email' }] },
    upsell: {
      defaultValue: 0,
      rules: [{ parentConditions: [{ id: 'checkout', condition: { value: 'new' } }], force: 5 }],
    },
  },
  savedGroups: { staff: ['user-4711'] },
};
const context = { id: 'user-4711', email: 'ann@example.com', plan: 'pro' };

/** Answers with GrowthBook's own evaluator, and copies other fields through as its older versions do. */
function evaluateOn({ server }: Rig) {
  server.fault = async (response) => {
    const { forcedFeatures, ...rest } = JSON.parse(server.requests.at(-1)!.body);
    const evaluated = await evaluateFeatures({ payload, ...rest, forcedFeatures: new Map(forcedFeatures) });
    faults.reply({ body: { ...payload, ...evaluated } })(response, {});
  };
}

function exposuresOf(client: FlagClient) {
  const exposures: Exposure[] = [];
  client.on('exposure', (exposure) => exposures.push(exposure));
  return () => exposures.map(({ experiment, result }) => [experiment.key, result.hashValue, result.variationId]);
}

scenario('gives the values and exposures that local evaluation gives', async (rig) => {
  evaluateOn(rig);
  const remote = await rig.ready({ context });
  const local = createClient({ backend: localFlags(payload) });
  const [remoteExposures, localExposures] = [remote, local].map(exposuresOf);
  const valuesOf = (client: FlagClient) => Object.keys(payload.features).map((key) => client.getFeature(key).value);
  for (let user = 0; user < 20; user++) {
    const attributes = { id: `ü${user}`, email: `${user}@example.com`, plan: user % 2 ? 'pro' : 'free' };
    await Promise.all([remote.setContext(attributes), local.setContext(attributes)]);
    expect(valuesOf(remote)).toEqual(valuesOf(local));
  }
  expect(remoteExposures()).toHaveLength(40);
  expect(remoteExposures()).toEqual(localExposures());
});

scenario("fires the server's exposures when their flag is read, and once", async (rig) => {
  evaluateOn(rig);
  const client = await rig.ready({ context });
  const exposures = exposuresOf(client);
  expect(client.peek('checkout')).toMatchObject({ source: 'experiment', experiment: { key: 'checkout-test' } });
  client.isOn('pro');
  expect(exposures()).toEqual([]);
  client.getValue('checkout', '');
  await client.refresh();
  client.getValue('checkout', '');
  expect(exposures()).toEqual([['checkout-test', 'user-4711', expect.any(Number)]]);
});

scenario('stores no hashed attribute, yet cached exposures name their user', async (rig) => {
  evaluateOn(rig);
  const storage = mapStorage();
  const first = await rig.ready({ context, storage });
  expect(storage.dump()).not.toMatch(/4711|example\.com/);
  const returning = rig.connect({ context, storage });
  const exposures = exposuresOf(returning);
  expect(returning.getFeature('byEmail')).toEqual(first.getFeature('byEmail'));
  expect(exposures()).toEqual([['email-test', 'ann@example.com', expect.any(Number)]]);
});

scenario("sends forced variations and the configured address, or a request's", async (rig) => {
  evaluateOn(rig);
  const storage = mapStorage();
  const forcedVariations = { 'checkout-test': 1 };
  const client = await rig.ready({ context, storage, experiments: { forcedVariations, forceByQuery: true } });
  expect(rig.server.requests[0]).toMatchObject({ method: 'POST', url: '/api/eval/sdk-key' });
  expect(JSON.parse(rig.server.requests[0].body)).toEqual({
    attributes: context,
    forcedVariations,
    forcedFeatures: [],
    url: '',
  });
  expect(client.getValue('checkout', '')).toBe('new');

  const reader = client.forContext(context, { url: 'https://shop.example/?checkout-test=0' });
  await reader.ready();
  expect(reader.getValue('checkout', '')).toBe('old');
  expect(rig.connect({ context, storage }).status).toBe('initializing');
});

scenario('lets no address force a variation by default', async (rig) => {
  evaluateOn(rig);
  const client = await rig.ready({ context });
  const own = client.getValue('checkout', '');
  const query = `?checkout-test=${own === 'old' ? 1 : 0}`;
  for (const page of ['https://shop.example/cart', 'https://shop.example/#/cart']) {
    const url = page + query;
    const reader = client.forContext(context, { url });
    await reader.ready();
    const configured = await rig.ready({ context, experiments: { url } });
    expect([reader.getValue('checkout', ''), configured.getValue('checkout', '')]).toEqual([own, own]);
    expect(rig.server.requests.filter(({ body }) => body && JSON.parse(body).url === page)).not.toEqual([]);
  }
});

scenario('fires no exposure for a forced variation', async (rig) => {
  evaluateOn(rig);
  for (const experiments of [
    { forcedVariations: { 'checkout-test': 1 } },
    { forceByQuery: true, url: 'https://a.example/?checkout-test=1' },
  ]) {
    const client = await rig.ready({ context, experiments });
    const exposures = exposuresOf(client);
    expect(client.getFeature('checkout')).toMatchObject({ value: 'new', source: 'experiment' });
    expect([client.getValue('upsell', 0), exposures()]).toEqual([5, []]);
  }
});

scenario('names encryption as the cause of a reply without flags', async ({ connect, server }) => {
  for (const features of [{}, undefined]) {
    server.fault = faults.reply({ body: { features, encryptedFeatures: 'aXY=.dGV4dA==' } });
    const client = connect({ timeout: Infinity });
    expect([await client.ready(), client.error?.message]).toEqual(['error', expect.stringContaining('encrypted')]);
  }
});

scenario('spoils only a malformed or too deep result', async ({ ready, server }) => {
  const deep = `${'['.repeat(100_000)}${']'.repeat(100_000)}`;
  const features = `"good":{"defaultValue":true},"a":7,"b":{"rules":{}},"c":{"rules":[{"tracks":[{}]}]},"d":{"defaultValue":${deep}}`;
  server.fault = faults.reply({ body: `{"features":{${features}}}` });
  const client = await ready({ storage: mapStorage() });
  expect(client.isOn('good')).toBe(true);
  expect([...'abcd'].map((key) => client.getFeature(key).errorCode)).toEqual(Array(4).fill('PARSE_ERROR'));
  expect(client.getFeature('d').errorMessage).toContain('64');
});

scenario('keeps its stream across users, and merges a burst of announcements', async (rig) => {
  const client = await rig.live();
  await client.setContext({ id: 'bob' });
  const before = rig.server.requests.length;
  rig.flags = { b: true };
  rig.server.write(remoteAdapter.announce!({}).repeat(50));
  await until(() => client.isOn('b'));
  expect(rig.server.requests.length).toBeLessThanOrEqual(before + 3);
  expect(remoteAdapter.userOf!(rig.server.requests.at(-1)!)).toBe('bob');
  expect(rig.server.streamRequests).toHaveLength(1);
});

scenario('sends a big integer as its digits', async ({ ready, server }) => {
  await ready({ context: { id: 1n }, storage: mapStorage() });
  expect(JSON.parse(server.requests[0].body).attributes).toEqual({ id: '1' });
});

test('carries no rule engine', async () => {
  const codeOf = (name: string) =>
    bundle('', {
      entryPoints: [],
      stdin: { contents: `export { ${name} } from 'halyard-flags/growthbook'`, resolveDir: '.' },
    });
  expect(await codeOf('growthbook')).toContain('$elemMatch');
  expect(await codeOf('growthbookRemote')).not.toMatch(/\$elemMatch|hashVersion|decrypt/);
});
