import { createClient, localFlags, runExperiment } from 'halyard-flags';
import { deferred, experimentFlag, memoryStorage, observed } from './helpers';

test('an exposure fires once per experiment, unit and variation', () => {
  const backend = localFlags({ exp: experimentFlag(1), twin: experimentFlag(1) });
  const { client, exposures } = observed({ backend });
  for (const id of ['u1', 'u2', 'u1']) {
    void client.setContext({ id });
    client.isOn('exp');
    client.isOn('twin');
  }
  backend.update({ exp: experimentFlag(0) });
  client.isOn('exp');
  expect(exposures).toEqual(['exp:u1:1', 'exp:u2:1', 'exp:u1:0']);
});

test('units and keys that merely concatenate alike are told apart', () => {
  const { client, exposures } = observed({ backend: localFlags({}), context: { id: '1' } });
  runExperiment(client, { key: '1x', variations: [0, 1], weights: [1, 0] });
  void client.setContext({ id: '11' });
  runExperiment(client, { key: 'x', variations: [0, 1], weights: [1, 0] });
  expect(exposures).toEqual(['1x:1:0', 'x:11:0']);
});

test('peek, change detection, snapshots, mismatches and overrides fire none and store nothing', () => {
  const [backend, storage] = [localFlags({ exp: experimentFlag(0) }), memoryStorage()];
  const { client, exposures } = observed({ backend, storage, stickyBuckets: true });
  client.subscribe('exp', () => {});
  client.on('change', () => {});
  backend.update({ exp: experimentFlag(1) });
  client.peek('exp');
  client.dehydrate();
  client.getValue('exp', 7);
  client.override('exp', 'a');
  client.isOn('exp');
  expect([exposures, storage.items.size]).toEqual([[], 0]);
  client.clearOverrides();
  client.isOn('exp');
  expect([exposures, storage.items.size]).toEqual([['exp:u1:1'], 1]);
});

test("a prerequisite's experiment fires when its dependant is read", () => {
  const child = {
    defaultValue: true,
    rules: [{ parentConditions: [{ id: 'exp', condition: { value: 'b' }, gate: true }] }],
  };
  const { client, exposures } = observed({ backend: localFlags({ exp: experimentFlag(1), child }) });
  expect([client.isOn('child'), exposures]).toEqual([true, ['exp:u1:1']]);
});

test('the newest 500 wait for a late listener, each with its own user, and are heard once', () => {
  const client = createClient({ backend: localFlags({ exp: experimentFlag(1) }) });
  for (let id = 1; id <= 600; id++) {
    void client.setContext({ id });
    client.isOn('exp');
  }
  const [first, second] = [jest.fn(), jest.fn()];
  client.on('exposure', first);
  client.on('exposure', second);
  expect(first.mock.calls.map(([{ context }]) => context.id)).toEqual(Array.from({ length: 500 }, (_, n) => n + 101));
  expect(second).not.toHaveBeenCalled();
});

test('inline experiments follow the experiment options', () => {
  const run = (experiments) => {
    const { client, exposures } = observed({ backend: localFlags({}), experiments });
    const { value, inExperiment } = runExperiment(client, { key: 'price', variations: [10, 12], weights: [1, 0] });
    return [value, inExperiment, exposures.length];
  };
  expect(run({})).toEqual([10, true, 1]);
  expect(run({ enabled: false })).toEqual([10, false, 0]);
  expect(run({ qaMode: true })).toEqual([10, false, 0]);
  expect(run({ forcedVariations: { price: 1 } })).toEqual([12, true, 0]);
  expect(run({ forceByQuery: true, url: 'https://shop.test/?price=1' })).toEqual([12, true, 0]);
});

test('an inline experiment is not tracked before the user is known', () => {
  const { client, exposures } = observed({ backend: localFlags({}), context: deferred().promise, autoStart: false });
  expect([runExperiment(client, { key: 'price', variations: [10, 12] }).inExperiment, exposures]).toEqual([false, []]);
});
