import { firstOf, lazyBackend, localFlags } from 'halyard-flags';
import { deferred, experimentFlag, manualBackend, observed, rulesOf } from './helpers';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const pass = (time = 0) => jest.advanceTimersByTimeAsync(time);
const byUser = { who: { defaultValue: 'someone', rules: [{ condition: { id: 'u2' }, force: 'u2' }] } };

test('a snapshot is served while the code loads, which begins only with the start', async () => {
  const chunk = deferred();
  const load = jest.fn(() => chunk.promise);
  const bootstrap = observed({ backend: localFlags({ a: 'server', exp: experimentFlag(1) }) }).client.dehydrate();
  const { client, statuses, exposures } = observed({ backend: lazyBackend(load), bootstrap, autoStart: false });
  expect([client.getValue('a', ''), client.getValue('exp', ''), load.mock.calls.length]).toEqual(['server', 'b', 0]);
  client.start();
  chunk.resolve(localFlags({ a: 'live', exp: experimentFlag(1) }));
  await pass();
  expect([client.getValue('a', ''), client.getValue('exp', '')]).toEqual(['live', 'b']);
  expect([statuses, exposures, load.mock.calls.length]).toEqual([[], ['exp:u1:1'], 1]);
});

test.each([
  ['alone', (backend) => backend],
  ['under `firstOf`', (backend) => firstOf(backend, localFlags({}))],
])('a local backend, %s, changes user at once, and its hooks run', async (_, wrap) => {
  const heard = [];
  const hooks = [{ after: (_, { value }) => heard.push(value) }];
  const backend = lazyBackend(async () => ({ connect: (host) => ({ ...localFlags(byUser).connect(host), hooks }) }));
  const { client, statuses } = observed({ backend: wrap(backend) });
  await client.ready();
  void client.setContext({ id: 'u2' });
  expect([client.getValue('who', ''), statuses, heard]).toEqual(['u2', ['ready'], ['u2']]);
});

test('a remote backend gets the newest user before it starts, and then each change', async () => {
  const remote = manualBackend({ remote: true });
  const { client } = observed({ backend: lazyBackend(async () => remote) });
  void client.setContext({ id: 'u2' });
  await pass();
  expect([remote.contexts, remote.calls]).toEqual([[{ id: 'u2' }], ['start']]);
  remote.answer(byUser);
  void client.setContext({ id: 'u3' });
  expect([client.status, client.getValue('who', ''), remote.contexts.length]).toEqual(['reconciling', '', 2]);
});

test('a chunk that fails is an outage, retried ever more slowly until it loads', async () => {
  const load = jest.fn().mockRejectedValue(new Error('no chunk'));
  const { client, logger } = observed({ backend: lazyBackend(load) });
  await pass(60_000);
  expect([client.status, client.error.message, load.mock.calls.length]).toEqual(['error', 'no chunk', 8]);
  load.mockResolvedValue(localFlags({ a: 1 }));
  await pass(30_000);
  expect([client.status, client.getValue('a', 0), logger.error.mock.calls.length]).toEqual(['ready', 1, 1]);
  expect(jest.getTimerCount()).toBe(0);
});

test('a client that closes meanwhile starts nothing and retries nothing', async () => {
  const inner = manualBackend();
  for (const load of [async () => inner, () => Promise.reject(new Error('no chunk'))]) {
    await observed({ backend: lazyBackend(load) }).client.close();
  }
  await pass();
  expect([inner.calls, jest.getTimerCount()]).toEqual([['close'], 0]);
});

test.each([
  ['local', () => localFlags(byUser)],
  ['remote', () => ({ connect: () => ({ setContext() {}, load: async ({ id }) => rulesOf({ who: id }) }) })],
])('a request that comes before the code waits for a %s backend', async (_, create) => {
  const { client } = observed({ backend: lazyBackend(async () => create()) });
  const reader = client.forContext({ id: 'u2' });
  expect([await reader.ready(), reader.getValue('who', '')]).toEqual(['ready', 'u2']);
});

test('what is no function, or gives no backend, is named', async () => {
  expect(() => lazyBackend(Promise.resolve(localFlags({})) as never)).toThrow('`lazyBackend` takes a function');
  const { client } = observed({ backend: lazyBackend(async () => ({ backend: localFlags({}) }) as never) });
  await pass();
  expect(client.error.message).toContain('must resolve with a backend');
});

test('what is tracked before the code is there reaches the backend, through a failure too', async () => {
  const track = jest.fn();
  const load = jest.fn(async () => ({ connect: () => ({ track }) })).mockRejectedValueOnce(new Error('no chunk'));
  const { client } = observed({ backend: lazyBackend(load) });
  client.track('visit');
  await pass(1000);
  expect(track.mock.calls).toMatchObject([[{ name: 'visit' }]]);
});

test('under `firstOf`, a local backend that has loaded serves requests at once', async () => {
  const rules = localFlags(byUser);
  const { client } = observed({
    backend: firstOf(
      lazyBackend(async () => rules),
      localFlags({}),
    ),
  });
  await client.ready();
  expect(client.forContext({ id: 'u2' }).getValue('who', '')).toBe('u2');
  void client.setContext({ id: 'u3' });
  rules.update({ who: 'later' });
  expect(client.getValue('who', '')).toBe('later');
});
