import { lazyBackend, localFlags, shadow } from 'halyard-flags';
import { until } from '../../../test-support/until';
import { experimentFlag, manualBackend, memoryStorage, observed, rulesOf } from './helpers';

function setUp(current, next, options = {}) {
  const differences = [];
  const backend = shadow(current, next, ({ flagKey, context, current, next }) =>
    differences.push([flagKey, context.id, current.value, next.value]),
  );
  return { differences, ...observed({ backend, ...options }) };
}

test('serves `current`, and reports once each difference in a flag that is read', () => {
  const { client, differences } = setUp(
    localFlags({ same: { n: 1 }, differs: 'old', unread: 1, peeked: 1, missing: true, off: false, forced: 1 }),
    localFlags({ same: { n: 1 }, differs: 'new', unread: 2, peeked: 2, forced: 2 }),
  );
  client.override('forced', 3);
  client.peek('peeked');
  for (const id of ['u1', 'u1', 'u2']) {
    void client.setContext({ id });
    for (const key of ['same', 'missing', 'off', 'forced']) client.isOn(key);
    expect(client.getValue('differs', '')).toBe('old');
  }
  expect(differences).toEqual([
    ['missing', 'u1', true, null],
    ['differs', 'u1', 'old', 'new'],
  ]);
});

test('`next` exposes, stores, hooks and tracks nothing', () => {
  const [storage, hook, track] = [memoryStorage(), jest.fn(), jest.fn()];
  const rules = localFlags({ exp: experimentFlag(1) });
  const next = { connect: (host) => ({ ...rules.connect(host), hooks: [{ finally: hook }], track }) };
  const { client, exposures, differences } = setUp(localFlags({ exp: 'a' }), next, { storage, stickyBuckets: true });
  client.isOn('exp');
  client.track('bought');
  expect(differences).toEqual([['exp', 'u1', 'a', 'b']]);
  expect([exposures, storage.items.size, hook.mock.calls, track.mock.calls]).toEqual([[], 0, [], []]);
});

const raise = () => JSON.parse('{');
test.each([
  ['hangs', manualBackend({ remote: true })],
  ['fails', { connect: (host) => ({ start: () => host.fail(new Error('down'), true) }) }],
  ['throws as it connects', { connect: raise }],
  [
    'throws everywhere else',
    { connect: () => ({ start: raise, stop: raise, close: raise, refresh: raise, setContext: raise }) },
  ],
  ['throws as it evaluates', { connect: (host) => (host.publish({ keys: raise, evaluate: raise }), {}) }],
])('a `next` that %s changes nothing', async (_, next) => {
  const { client, statuses, logger, differences } = setUp(localFlags({ a: 1 }), next);
  const values = [client.getValue('a', 0), await client.setContext({ id: 'u2' }), client.getValue('a', 0)];
  await client.refresh();
  await client.close();
  expect([values, statuses, logger.error.mock.calls, differences]).toEqual([[1, 'ready', 1], [], [], []]);
});

test('a remote `next` is compared when it answers for the user who read', () => {
  const next = manualBackend({ remote: true });
  const { client, differences } = setUp(localFlags({ a: 1 }), next);
  client.isOn('a');
  void client.setContext({ id: 'u2' });
  client.isOn('a');
  next.answer({ a: 'late' }, { context: next.contexts[0] });
  next.answer({ a: 'cached' }, { cached: true });
  next.answer({ a: 2 });
  expect([differences, next.calls]).toEqual([[['a', 'u2', 1, 2]], ['start']]);
});

test('a later change to `next` is compared with what `current` gives by then', () => {
  const [current, next] = [localFlags({ a: 1 }), localFlags({ a: 1 })];
  const { client, differences } = setUp(current, next);
  client.isOn('a');
  current.update({ a: 2 });
  next.update({ a: 2 });
  next.update({ a: 3 });
  expect(differences).toEqual([['a', 'u1', 2, 3]]);
});

test('a remote `current` still reconciles', () => {
  const current = manualBackend({ remote: true });
  const { client } = setUp(current, localFlags({}));
  current.answer({ a: 1 });
  void client.setContext({ id: 'u2' });
  expect(client.status).toBe('reconciling');
});

test("a request's reads ask a remote `next` once, and do not wait for it", async () => {
  const load = jest.fn(async ({ id }) => rulesOf({ a: id, b: 1 }));
  const { client, differences } = setUp(localFlags({ a: 'old', b: 1 }), { connect: () => ({ setContext() {}, load }) });
  const reader = client.forContext({ id: 'u7' });
  expect([reader.getValue('a', ''), reader.getValue('b', 0)]).toEqual(['old', 1]);
  await until(() => expect(differences).toEqual([['a', 'u7', 'old', 'u7']]));
  expect(load).toHaveBeenCalledTimes(1);
});

test('wrong arguments are named, and a listener that throws is logged', () => {
  expect(() => shadow(localFlags({}), undefined, () => {})).toThrow('`shadow` takes two backends');
  const { client, logger } = observed({ backend: shadow(localFlags({ a: 1 }), localFlags({ a: 2 }), raise) });
  expect([client.getValue('a', 0), logger.error.mock.calls.length]).toEqual([1, 1]);
});

test('a `next` that loads lazily is started and compared on a server', async () => {
  const next = { connect: (host) => ({ start: () => host.publish(rulesOf({ a: 2 })) }) };
  const { client, differences } = setUp(
    localFlags({ a: 1 }),
    lazyBackend(async () => next),
  );
  await until(() => client.forContext({ id: 'u7' }).isOn('a') && differences.length > 0);
  expect(differences).toEqual([['a', 'u7', 1, 2]]);
});

test('a read from a snapshot before the user is known is not compared', () => {
  const backend = localFlags({ who: { rules: [{ condition: { id: 'u1' }, force: 'Ada' }] } });
  const bootstrap = observed({ backend }).client.dehydrate();
  const { client, differences } = setUp(backend, backend, {
    bootstrap,
    context: new Promise(() => {}),
    autoStart: false,
  });
  expect([client.getValue('who', ''), differences]).toEqual(['Ada', []]);
});

test("`next` asks the app's sticky store nothing", () => {
  const stickyBuckets = { getAssignments: jest.fn(), saveAssignments() {} };
  const next = localFlags({ a: experimentFlag(1, { hashAttribute: 'team' }) });
  const { client, differences } = setUp(localFlags({ a: 'a' }), next, {
    stickyBuckets,
    context: { id: 'u1', team: 't' },
  });
  client.isOn('a');
  expect([differences.length, stickyBuckets.getAssignments.mock.calls.flat().includes('team')]).toEqual([1, false]);
});
