import { RedisStickyBucketService } from '@growthbook/growthbook';
import { anonymousId, localFlags } from 'halyard-flags';
import { until } from '../../../test-support/until';
import { deferred, experimentFlag, memoryStorage, observed } from './helpers';

const KEY = 'gbStickyBuckets__id||u1';
const documentWith = (assignments) => ({ attributeName: 'id', attributeValue: 'u1', assignments });

function visit(flag, options) {
  const backend = localFlags({ exp: flag });
  const all = observed({ backend, stickyBuckets: true, ...options });
  return { ...all, backend, read: () => all.client.getValue('exp', 'fallback') };
}

describe('in storage', () => {
  test("is written in GrowthBook's format, and right on the first read after a reload", () => {
    const storage = memoryStorage();
    visit(experimentFlag(1), { storage }).read();
    expect(JSON.parse(storage.getItem(KEY))).toEqual(documentWith({ exp__0: '1' }));
    expect(visit(experimentFlag(0), { storage }).read()).toBe('b');
  });

  test('is off by default', () => {
    const storage = memoryStorage({ [KEY]: JSON.stringify(documentWith({ exp__0: '1' })) });
    expect(visit(experimentFlag(0), { storage, stickyBuckets: undefined }).read()).toBe('a');
  });

  const failing = () => {
    throw new Error('denied');
  };
  test.each([
    ['working', () => memoryStorage()],
    ['off', () => false],
    ['full', () => ({ ...memoryStorage(), setItem: failing })],
    ['throwing', () => ({ getItem: failing, setItem: failing, removeItem: failing })],
    ['corrupt', () => memoryStorage({ [KEY]: '{"assignments":' })],
    ['misshapen', () => memoryStorage({ [KEY]: '{"assignments":[1]}' })],
  ])('survives new weights and a switch to another user and back, with storage %s', (_, storage) => {
    const { client, backend, read, logger, statuses } = visit(experimentFlag(1), { storage: storage() });
    read();
    backend.update({ exp: experimentFlag(0) });
    void client.setContext({ id: 'u2' });
    expect(read()).toBe('a');
    void client.setContext({ id: 'u1' });
    expect(read()).toBe('b');
    expect([statuses, logger.error.mock.calls]).toEqual([[], []]);
  });

  test('follows an anonymous visitor through login, and then to another device', () => {
    const storage = memoryStorage();
    const rule = { fallbackAttribute: 'device' };
    const { client, backend, read } = visit(experimentFlag(1, rule), { storage, context: { device: 'd1' } });
    read();
    backend.update({ exp: experimentFlag(0, rule) });
    void client.updateContext({ id: 'u1' });
    expect(read()).toBe('b');
    expect(visit(experimentFlag(0, rule), { storage, context: { id: 'u1', device: 'd2' } }).read()).toBe('b');
  });

  test('a new bucket version assigns anew, and a minimum excludes', () => {
    const stored = () => memoryStorage({ [KEY]: JSON.stringify(documentWith({ exp__0: '1' })) });
    expect(visit(experimentFlag(0, { bucketVersion: 1 }), { storage: stored() }).read()).toBe('a');
    expect(visit(experimentFlag(0, { bucketVersion: 1, minBucketVersion: 1 }), { storage: stored() }).read()).toBe(
      'none',
    );
  });

  test('two clients that enrol in different experiments keep both', () => {
    const storage = memoryStorage();
    const tabs = [visit(experimentFlag(1), { storage }), visit(experimentFlag(0, { key: 'other' }), { storage })];
    for (const { client } of tabs) client.peek('exp');
    for (const { read } of tabs) read();
    expect(JSON.parse(storage.getItem(KEY)).assignments).toEqual({ exp__0: '1', other__0: '0' });
  });

  test('consent saves the assignments made meanwhile, beside those already stored', () => {
    const storage = memoryStorage({ [KEY]: JSON.stringify(documentWith({ old__0: '1' })) });
    const { client, read } = visit(experimentFlag(1), { storage: false });
    read();
    client.setStorage(storage);
    expect(JSON.parse(storage.getItem(KEY)).assignments).toEqual({ old__0: '1', exp__0: '1' });
  });

  test('consent neither overwrites a stored assignment nor moves the user from what they are seeing', () => {
    const storage = memoryStorage({ [KEY]: JSON.stringify(documentWith({ exp__0: '0' })) });
    const { client, read } = visit(experimentFlag(1), { storage: false });
    read();
    client.setStorage(storage);
    expect([read(), JSON.parse(storage.getItem(KEY)).assignments]).toEqual(['b', { exp__0: '0' }]);
  });
});

describe('in an async store', () => {
  function asyncStore() {
    const gates = { u1: deferred(), u2: deferred() };
    return { gates, getAssignments: (_name, value) => gates[value].promise, saveAssignments: jest.fn() };
  }

  test('the client is initializing, then reconciling, until it has loaded; nothing is written or tracked before', async () => {
    const store = asyncStore();
    const { client, read, exposures } = visit(experimentFlag(0), { stickyBuckets: store });
    expect([client.status, read()]).toEqual(['initializing', 'fallback']);
    store.gates.u1.resolve(documentWith({ exp__0: '1' }));
    expect([await client.ready(), client.peek('exp').value]).toEqual(['ready', 'b']);

    const switched = client.setContext({ id: 'u2' });
    expect([client.status, read(), exposures]).toEqual(['reconciling', 'fallback', []]);
    expect(store.saveAssignments).not.toHaveBeenCalled();
    store.gates.u2.resolve(null);
    expect([await switched, read(), exposures]).toEqual(['ready', 'a', ['exp:u2:0']]);
    const saved = { attributeName: 'id', attributeValue: 'u2', assignments: { exp__0: '0' } };
    await until(() => expect(store.saveAssignments.mock.calls).toEqual([[saved]]));
  });

  test('one that hangs lets flags through at the timeout, untracked, and holds up no later user', async () => {
    const store = asyncStore();
    const { client, read, exposures } = visit(experimentFlag(0), { stickyBuckets: store, timeout: 10 });
    expect([await client.ready(), read(), exposures]).toEqual(['stale', 'a', []]);
    expect(client.error.message).toContain('sticky bucket store');
    store.gates.u2.resolve(null);
    expect(await client.setContext({ id: 'u2' })).toBe('ready');
  });

  test('one that fails to read is logged, and never overwritten', async () => {
    const store = { getAssignments: () => Promise.reject(new Error('down')), saveAssignments: jest.fn() };
    const { client, read, logger } = visit(experimentFlag(1), { stickyBuckets: store });
    expect([await client.ready(), read()]).toEqual(['ready', 'b']);
    await until(() => expect(logger.error).toHaveBeenCalledTimes(2));
    expect(store.saveAssignments).not.toHaveBeenCalled();
  });

  test('one that fails only at first keeps the assignment that it held, and gains the new ones', async () => {
    let stored = documentWith({ exp__0: '0' });
    const store = {
      getAssignments: jest.fn(async () => stored).mockRejectedValueOnce(new Error('down')),
      saveAssignments: async (saved) => void (stored = saved),
    };
    const { client, backend, read } = visit(experimentFlag(1), { stickyBuckets: store });
    backend.update({ exp: experimentFlag(1), next: experimentFlag(1, { key: 'next' }) });
    await client.ready();
    expect([client.getValue('next', ''), read()]).toEqual(['b', 'b']);
    await until(() => expect(stored.assignments).toEqual({ exp__0: '0', next__0: '1' }));
  });

  test('a slow write that lands after a later one loses no assignment', async () => {
    let stored;
    const slow = deferred();
    const write = async (saved) => void (stored = saved);
    const store = {
      getAssignments: async () => stored,
      saveAssignments: jest.fn(write).mockImplementationOnce((saved) => slow.promise.then(() => write(saved))),
    };
    const { client, backend, read } = visit(experimentFlag(1), { stickyBuckets: store });
    backend.update({ exp: experimentFlag(1), next: experimentFlag(1, { key: 'next' }) });
    await client.ready();
    read();
    await until(() => expect(store.saveAssignments).toHaveBeenCalled());
    client.isOn('next');
    await until(() => !!stored);
    slow.resolve();
    await slow.promise;
    await until(() => expect(stored.assignments).toEqual({ exp__0: '1', next__0: '1' }));
  });
});

test("GrowthBook's Redis service keeps its assignments, and gains ours", async () => {
  const documentOf = (assignments) => JSON.stringify({ attributeName: 'id', attributeValue: 'u1', assignments });
  const items = new Map([['id||u1', documentOf({ exp__0: '0' })]]);
  const redis = {
    mget: async (...keys) => keys.map((key) => items.get(key)),
    set: async (key, value) => (items.set(key, value), 'OK'),
  };
  const backend = localFlags({ old: experimentFlag(1), next: experimentFlag(1, { key: 'next' }) });
  const { client } = observed({ backend, stickyBuckets: new RedisStickyBucketService({ redis }) });
  await client.ready();
  expect([client.getValue('old', ''), client.getValue('next', '')]).toEqual(['a', 'b']);
  await until(() => expect(JSON.parse(items.get('id||u1')).assignments).toEqual({ exp__0: '0', next__0: '1' }));
});

test('anonymousId is random, stored, and can be handed over on consent', () => {
  const storage = memoryStorage();
  const initial = anonymousId({ storage: false });
  expect(initial).toMatch(/^[0-9a-f]{32}$/);
  expect(anonymousId({ storage: false })).not.toBe(initial);
  expect([anonymousId({ storage, initial }), anonymousId({ storage })]).toEqual([initial, initial]);
  expect([...storage.items]).toEqual([['halyard:v1:anonymous-id', initial]]);
});
