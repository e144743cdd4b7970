import { OFREPWebProvider } from '@openfeature/ofrep-web-provider';
import { fromOpenFeature } from 'halyard-flags/openfeature';
import { faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { scenarios } from '../contract/harness';

// This provider never rejects a change of context: it emits an error, and keeps the last user's flags.
// After a 429 it emits only `STALE`, as Split's does on success; the manual names that limit.
const scenario = scenarios({
  create: (baseUrl) => fromOpenFeature(new OFREPWebProvider({ baseUrl, cacheMode: 'disabled' })),
  answer: (flags) => ({
    body: { flags: Object.entries(flags).map(([key, value]) => ({ key, value, reason: 'STATIC' })) },
  }),
  malformed: [],
  userOf: ({ body }) => JSON.parse(body).context.targetingKey,
});

for (const status of [500, 401]) {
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
