import { createClient, localFlags } from 'halyard-flags';
import { deferred, experimentFlag, manualBackend, memoryStorage, observed } from './helpers';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

function setUp({ remote = false, ...options } = {}) {
  const backend = manualBackend({ remote });
  return { backend, ...observed({ backend, ...options }) };
}

describe('starting', () => {
  test('is initializing until the backend answers, and leaves no timer', async () => {
    const { client, backend, statuses } = setUp();
    expect(client.status).toBe('initializing');
    const ready = client.ready();
    backend.answer({ a: 1 });
    expect(await ready).toBe('ready');
    expect(statuses).toEqual(['ready']);
    expect(jest.getTimerCount()).toBe(0);
  });

  test('failures end the wait at the timeout with their cause, are logged once, and heal', async () => {
    const { client, backend, logger, statuses } = setUp({ timeout: 500 });
    const ready = client.ready();
    backend.host.fail(new Error('refused'));
    backend.host.fail(new Error('503'));
    jest.advanceTimersByTime(499);
    expect(client.status).toBe('initializing');
    jest.advanceTimersByTime(1);
    expect([await ready, client.error.message]).toEqual(['error', '503']);
    backend.answer({ a: 1 });
    expect([statuses, client.error]).toEqual([['error', 'ready'], undefined]);
    expect(logger.error).toHaveBeenCalledTimes(1);
  });

  test('silence names the timeout, and a final failure ends the wait at once', () => {
    const silent = setUp();
    jest.advanceTimersByTime(3000);
    expect(silent.client.error.message).toBe('The backend gave no answer within 3000 ms.');
    const refused = setUp();
    refused.backend.host.fail(new Error('wrong key'), true);
    expect(refused.client.status).toBe('error');
  });

  test('cached flags are stale, and `fresh` waits for their confirmation up to the timeout', async () => {
    const { client, backend } = setUp();
    backend.answer({ a: 1 }, { cached: true });
    expect([await client.ready(), client.getValue('a', 0)]).toEqual(['stale', 1]);
    const first = client.ready({ fresh: true });
    jest.advanceTimersByTime(3000);
    expect(await first).toBe('stale');
    const second = client.ready({ fresh: true });
    backend.answer({ a: 2 });
    expect(await second).toBe('ready');
  });

  test('an outage keeps the last good values', () => {
    const { client, backend } = setUp();
    backend.answer({ a: 1 });
    backend.host.fail(new Error('down'), true);
    expect([client.status, client.getValue('a', 0), client.error.message]).toEqual(['stale', 1, 'down']);
  });

  test('with autoStart off nothing opens until start, and close is for good', async () => {
    const { client, backend } = setUp({ autoStart: false });
    await client.setContext({ id: 'u2' });
    await client.refresh();
    expect([backend.calls, jest.getTimerCount()]).toEqual([[], 0]);
    client.start();
    client.start();
    client.stop();
    expect(jest.getTimerCount()).toBe(0);
    client.start();
    await client.refresh();
    const ready = client.ready();
    await client.close();
    client.start();
    expect(backend.calls).toEqual(['start', 'stop', 'start', 'refresh', 'stop', 'close']);
    expect([await ready, jest.getTimerCount()]).toEqual(['error', 0]);
  });

  test('waiting on a client that never starts ends too', async () => {
    const { client } = setUp({ autoStart: false });
    const ready = client.ready();
    jest.advanceTimersByTime(3000);
    expect(await ready).toBe('error');
  });

  test('a backend that throws fails the client, not the app', async () => {
    const refresh = () => Promise.reject(new Error('refresh'));
    const start = () => {
      throw new Error('start');
    };
    const { client } = observed({ backend: { connect: () => ({ start, refresh }) } });
    expect([client.status, client.error.message]).toEqual(['error', 'start']);
    await expect(client.refresh()).resolves.toBeUndefined();
  });

  test('with neither backend nor bootstrap, the error says so', () => {
    expect(createClient({}).error.message).toContain('`backend`');
  });

  test('every listener hears statuses in order, though one changes the context', () => {
    const { client, backend } = setUp({ remote: true });
    const heard = [];
    client.on('status', (status) => status === 'ready' && void client.setContext({ id: 'u2' }));
    client.on('status', (status) => heard.push(status));
    backend.answer({ a: 1 });
    expect(heard).toEqual(['ready', 'reconciling']);
  });
});

describe('changing user', () => {
  function signedIn(options = {}) {
    const all = setUp({ remote: true, ...options });
    all.backend.answer({ name: 'first', exp: experimentFlag(1) });
    all.statuses.length = 0;
    return all;
  }

  test('local evaluation never reconciles, with cached rules neither', async () => {
    const { client, backend, statuses } = setUp();
    backend.answer({ second: { rules: [{ condition: { id: 'u2' }, force: true }] } }, { cached: true });
    const done = client.setContext({ id: 'u2' }, { reset: true });
    expect(client.isOn('second')).toBe(true);
    expect([await done, statuses]).toEqual(['stale', ['stale']]);
  });

  test('a client that has changed user on cached rules stops with no timer left', () => {
    const { client, backend } = setUp();
    backend.answer({ a: 1 }, { cached: true });
    void client.setContext({ id: 'u2' });
    client.stop();
    expect(jest.getTimerCount()).toBe(0);
  });

  test("another user's values go at once, and fire no exposure", async () => {
    const { client, backend, exposures } = signedIn();
    const done = client.setContext({ id: 'u2' });
    expect([client.status, client.context, client.getValue('exp', '')]).toEqual(['reconciling', { id: 'u2' }, '']);
    expect(client.dehydrate()).toEqual({ version: 1, status: 'initializing', flags: {} });
    backend.answer({ exp: experimentFlag(0) });
    expect([await done, client.getValue('exp', ''), exposures]).toEqual(['ready', 'a', ['exp:u2:0']]);
  });

  test('an equal context asks nothing', async () => {
    const { client, backend, statuses } = signedIn({ context: { id: 'u1', since: new Date(1) } });
    await client.setContext({ since: new Date(1), id: 'u1' });
    expect([backend.contexts.length, statuses]).toEqual([1, []]);
    void client.setContext({ id: 'u1', since: new Date(2) });
    expect(backend.contexts).toHaveLength(2);
  });

  test('when replies cross, the last context wins and every promise settles', async () => {
    const { client, backend } = signedIn();
    const calls = [client.setContext({ id: 'u2' }), client.setContext({ id: 'u3' })];
    backend.answer({ name: 'third' });
    backend.answer({ name: 'second' }, { context: backend.contexts[1] });
    expect([await Promise.all(calls), client.getValue('name', '')]).toEqual([['ready', 'ready'], 'third']);
  });

  test("without the new user's flags, reads give fallbacks", async () => {
    const { client } = signedIn();
    const done = client.setContext({ id: 'u2' });
    jest.advanceTimersByTime(3000);
    expect([await done, client.getValue('name', 'fallback')]).toEqual(['error', 'fallback']);
  });

  test("the new user's cached results serve only once the wait has ended", () => {
    const { client, backend } = signedIn();
    void client.setContext({ id: 'u2' });
    backend.answer({ name: 'cached second' }, { cached: true });
    expect([client.status, client.getValue('name', '')]).toEqual(['reconciling', '']);
    jest.advanceTimersByTime(3000);
    expect([client.status, client.getValue('name', '')]).toEqual(['stale', 'cached second']);
  });

  test.each([
    ['at once', () => {}],
    ['while already reconciling to that context', (client) => client.setContext({})],
  ])('reset drops the values %s', (_, before) => {
    const { client } = signedIn();
    before(client);
    void client.setContext({}, { reset: true });
    expect([client.status, client.getValue('name', 'fallback')]).toEqual(['initializing', 'fallback']);
  });

  test("a closed client does not serve the last user's values to the next", async () => {
    const { client } = signedIn();
    await client.close();
    expect(client.getValue('name', '')).toBe('first');
    expect([await client.setContext({ id: 'u2' }), client.getValue('name', '')]).toEqual(['error', '']);
  });

  test.each([[7], ['u1'], [[]], [((circular) => Object.assign(circular, { circular }))({})]])(
    'an unusable context ends in error, not in a rejection (%#)',
    async (context) => {
      const { client } = observed({ backend: localFlags({ a: 1 }) });
      expect([await client.setContext(context as never), client.getValue('a', 0)]).toEqual(['error', 0]);
      expect(client.error.message).toMatch(/must be an object|circular/);
      expect(await client.setContext({ id: 'u1' })).toBe('ready');
    },
  );
});

describe('a promised context', () => {
  test('keeps the client initializing, with nothing tracked or stored until it resolves', async () => {
    const [user, storage, tracked] = [deferred(), memoryStorage(), []];
    const { client, backend, exposures } = setUp({ context: user.promise, storage, stickyBuckets: true });
    client.on('track', (event) => tracked.push(event));
    backend.answer({ exp: experimentFlag(1) });
    backend.host.storage().setItem('halyard:cache', 'payload');
    client.track('visit');
    expect([client.status, client.getValue('exp', 'fallback')]).toEqual(['initializing', 'fallback']);
    expect([exposures, tracked, storage.items.size]).toEqual([[], [], 0]);
    user.resolve({ id: 'u1' });
    expect([await client.ready(), client.getValue('exp', '')]).toEqual(['ready', 'b']);
    expect([tracked, storage.getItem('halyard:cache')]).toEqual([
      [{ name: 'visit', context: { id: 'u1' } }],
      'payload',
    ]);
  });

  test('is asked of a remote backend only once known, with updates merged in', async () => {
    const user = deferred();
    const { client, backend } = setUp({ remote: true, context: user.promise });
    void client.updateContext({ plan: 'pro' });
    expect(backend.calls).toEqual([]);
    user.resolve({ id: 'u1' });
    await jest.advanceTimersByTimeAsync(0);
    expect([backend.contexts, backend.calls]).toEqual([[{ id: 'u1', plan: 'pro' }], ['start']]);
  });

  test('ends in error when rejected, and setContext recovers', async () => {
    const { client } = observed({ backend: localFlags({ a: 1 }), context: Promise.reject(new Error('no session')) });
    expect([await client.ready(), client.getValue('a', 0)]).toEqual(['error', 0]);
    expect(client.error.message).toContain('no session');
    expect([await client.setContext({ id: 'u1' }), client.error]).toEqual(['ready', undefined]);
  });

  test('loses to a later setContext', async () => {
    const user = deferred();
    const { client } = observed({ backend: localFlags({}), context: user.promise });
    await client.setContext({ id: 'later' });
    user.resolve({ id: 'earlier' });
    await jest.advanceTimersByTimeAsync(0);
    expect(client.context).toEqual({ id: 'later' });
  });
});
