import { OFREPWebProvider } from '@openfeature/ofrep-web-provider';
import { fromOpenFeature } from 'halyard-flags/openfeature';
import { faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { scenarios } from '../contract/harness';

// This provider never rejects a change of context: it emits an error, and keeps the last user's flags.
// After a 429 it emits only `STALE`, as Split's does on success, and nothing at all until `Retry-After`.
const scenario = scenarios({
  create: (baseUrl) => fromOpenFeature(new OFREPWebProvider({ baseUrl, cacheMode: 'disabled' })),
  answer: (flags) => ({
    body: { flags: Object.entries(flags).map(([key, value]) => ({ key, value, reason: 'STATIC' })) },
  }),
  malformed: [],
  userOf: ({ body }) => JSON.parse(body).context.targetingKey,
});

for (const status of [500, 401, 429]) {
  scenario(`OFREP's provider never gives the last user's values after a ${status}, and recovers`, async (rig) => {
    rig.byUser = { ann: { ann: true }, bob: { bob: true } };
    const client = await rig.ready();
    expect(client.isOn('ann')).toBe(true);
    rig.server.fault = faults.reply({ status });
    expect([await client.setContext({ id: 'bob' }), client.isOn('ann')]).toEqual(['error', false]);
    rig.server.fault = undefined;
    await until(() => client.status === 'ready');
    expect([client.isOn('ann'), client.isOn('bob')]).toEqual([false, true]);
  });
}

scenario("OFREP's provider gives no user the last one's values before Retry-After, and recovers", async (rig) => {
  rig.byUser = { ann: { ann: true }, cy: { cy: true } };
  const client = await rig.ready();
  rig.server.fault = faults.reply({ status: 429, headers: { 'retry-after': '2' } });
  for (const id of ['bob', 'cy']) {
    expect([await client.setContext({ id }), client.isOn('ann')]).toEqual(['error', false]);
  }
  rig.server.fault = undefined;
  await until(() => client.status === 'ready');
  expect([client.isOn('ann'), client.isOn('cy'), rig.server.requests.length]).toEqual([false, true, 3]);
});
