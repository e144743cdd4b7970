import { firstOf, localFlags, runExperiment } from 'halyard-flags';
import { deferred, experimentFlag, manualBackend, memoryStorage, observed, rulesOf } from './helpers';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const down = new Error('The backend is down.');
const defaults = () => localFlags({ a: 'default', b: 'default' });
const values = (client) => [client.status, client.getValue('a', 'none'), client.getValue('b', 'none')];

/** A remote backend that also serves requests. */
function serving(load) {
  const backend = manualBackend({ remote: true });
  return { connect: (host) => ({ ...backend.connect(host), load }) };
}

describe('answers', () => {
  test('come from the first backend that knows the flag, whatever it says', () => {
    const first = localFlags({ off: false, empty: { defaultValue: null }, bad: { rules: 7 }, text: 'a' });
    const second = localFlags({ off: true, empty: 1, bad: 1, text: 1, other: 1 });
    const { client } = observed({ backend: firstOf(first, second) });
    expect([client.status, client.keys()]).toEqual(['ready', ['off', 'empty', 'bad', 'text', 'other']]);
    expect([client.getValue('off', true), client.getValue('empty', 0), client.getValue('other', 0)]).toEqual([
      false,
      0,
      1,
    ]);
    expect(['bad', 'text', 'unknown'].map((key) => client.getFeature(key, 0).errorCode)).toEqual([
      'PARSE_ERROR',
      'TYPE_MISMATCH',
      'FLAG_NOT_FOUND',
    ]);
  });

  test('follow a flag from one backend to another, and nothing hears of a hidden change', () => {
    const [next, old] = [localFlags({}), defaults()];
    const { client } = observed({ backend: firstOf(next, old) });
    const changes: string[][] = [];
    client.on('change', (keys) => changes.push(keys));
    next.update({ a: 'moved' });
    old.update({ a: 'hidden', b: 'default' });
    expect(values(client)).toEqual(['ready', 'moved', 'default']);
    next.update({});
    expect([values(client), changes]).toEqual([
      ['ready', 'hidden', 'default'],
      [['a'], ['a']],
    ]);
  });

  test('pass over a backend whose evaluation throws', () => {
    const broken = manualBackend();
    const { client } = observed({ backend: firstOf(broken, defaults()) });
    broken.host.publish({ keys: () => [], evaluate: () => JSON.parse('{') });
    expect([client.getValue('a', ''), client.getFeature('unknown').errorCode]).toEqual(['default', 'GENERAL']);
  });

  test('may be nested', () => {
    const { client } = observed({ backend: firstOf(firstOf(localFlags({}), localFlags({ a: 'inner' })), defaults()) });
    expect(values(client)).toEqual(['ready', 'inner', 'default']);
  });

  test.each([[[]], [[undefined]], [[{ a: true }]]])('need backends, not %j', (given) => {
    expect(() => firstOf(...(given as never[]))).toThrow('`firstOf` takes one or more backends');
  });
});

describe('the status', () => {
  test('waits for every backend, so that no default flickers', () => {
    const service = manualBackend();
    const { client, statuses } = observed({ backend: firstOf(service, defaults()) });
    expect(values(client)).toEqual(['initializing', 'none', 'none']);
    service.answer({ a: 'served' });
    expect([values(client), statuses, jest.getTimerCount()]).toEqual([['ready', 'served', 'default'], ['ready'], 0]);
  });

  test('is stale at once with cached flags', () => {
    const service = manualBackend();
    const { client } = observed({ backend: firstOf(service, defaults()) });
    service.answer({ a: 'cached' }, { cached: true });
    expect([values(client), client.error]).toEqual([['stale', 'cached', 'default'], undefined]);
  });

  test('is stale while one backend fails, and the others stay live', () => {
    const [service, local] = [manualBackend(), defaults()];
    const { client, logger, statuses } = observed({ backend: firstOf(service, local) });
    service.host.fail(down);
    service.host.fail(down);
    local.update({ a: 'default', b: 'updated' });
    expect([values(client), client.error]).toEqual([['stale', 'default', 'updated'], down]);
    expect(logger.error).toHaveBeenCalledTimes(1);
    service.answer({ a: 'served' });
    service.host.fail(down);
    expect([values(client), statuses]).toEqual([
      ['stale', 'served', 'updated'],
      ['stale', 'ready', 'stale'],
    ]);
  });

  test('turns stale, never error, when one backend hangs', () => {
    const service = manualBackend();
    const { client, statuses } = observed({ backend: firstOf(defaults(), service) });
    jest.advanceTimersByTime(3000);
    expect(client.error?.message).toBe('Backend 2 of `firstOf` gave no answer in time.');
    service.answer({});
    expect(statuses).toEqual(['stale', 'ready']);
  });

  test('is error when no backend has flags: at once if all failures are final', () => {
    const [first, second] = [manualBackend(), manualBackend()];
    const { client } = observed({ backend: firstOf(first, second) });
    first.host.fail(down, true);
    second.host.fail(down);
    expect(client.status).toBe('initializing');
    second.host.fail(down, true);
    expect(client.status).toBe('error');
    second.answer({ b: 'served' });
    expect(values(client)).toEqual(['stale', 'none', 'served']);
  });

  test.each(['connect', 'start', 'setContext', 'refresh'])('survives a backend whose %s throws', async (member) => {
    const raise = () => {
      throw down;
    };
    const broken = { connect: member === 'connect' ? raise : () => ({ [member]: raise }) };
    const { client } = observed({ backend: firstOf(broken, defaults()) });
    await client.refresh();
    expect([values(client), client.error]).toEqual([['stale', 'default', 'default'], down]);
  });
});

describe('a change of user', () => {
  function start() {
    const [first, second] = [manualBackend({ remote: true }), manualBackend({ remote: true })];
    const started = observed({ backend: firstOf(first, second, defaults()) });
    first.answer({ a: 'u1' });
    second.answer({ b: 'u1' });
    return { ...started, first, second, changed: started.client.setContext({ id: 'u2' }) };
  }

  test('is immediate where every backend evaluates locally', () => {
    const rules = localFlags({ a: { defaultValue: 'u1', rules: [{ condition: { id: 'u2' }, force: 'u2' }] } });
    const { client, statuses } = observed({ backend: firstOf(rules, defaults()) });
    void client.setContext({ id: 'u2' });
    expect([values(client), statuses]).toEqual([['ready', 'u2', 'default'], []]);
  });

  test('switches all backends in one step, and ignores late answers for the last user', async () => {
    const { client, first, second, changed } = start();
    first.answer({ a: 'u2' });
    second.answer({ b: 'late' }, { context: second.contexts[0] });
    expect(values(client)).toEqual(['reconciling', 'none', 'none']);
    second.answer({ b: 'u2' });
    expect([await changed, values(client)]).toEqual(['ready', ['ready', 'u2', 'u2']]);
  });

  test.each([
    ['fails', ({ host }) => host.fail(down)],
    ['hangs', () => jest.advanceTimersByTime(2999)],
  ])("never keeps the last user's values from a backend that %s", (_, misbehave) => {
    const { client, first, second } = start();
    second.answer({ b: 'u2' });
    misbehave(first);
    expect(values(client)).toEqual(['stale', 'default', 'u2']);
  });

  test('ends on a stopped client too', () => {
    const { client } = start();
    client.stop();
    jest.advanceTimersByTime(2999);
    expect(values(client)).toEqual(['stale', 'default', 'default']);
  });

  test('starts no wait before the client starts, nor after it has closed', async () => {
    const idle = observed({ backend: firstOf(manualBackend({ remote: true }), defaults()), autoStart: false });
    void idle.client.setContext({ id: 'u2' });
    const { client } = start();
    await client.close();
    void client.setContext({ id: 'u3' });
    expect(jest.getTimerCount()).toBe(0);
  });
});

describe('experiments', () => {
  test('fire the exposures of the answering backend alone, and none while waiting', () => {
    const service = manualBackend();
    const { client, exposures } = observed({ backend: firstOf(service, localFlags({ a: experimentFlag(0) })) });
    client.getValue('a', '');
    service.answer({ a: experimentFlag(1, { key: 'served' }) });
    expect([client.getValue('a', ''), exposures]).toEqual(['b', ['served:u1:1']]);
  });

  test('keep a sticky assignment when they move to another backend', () => {
    const next = localFlags({});
    const backend = firstOf(next, localFlags({ a: experimentFlag(0) }));
    const { client, exposures } = observed({ backend, stickyBuckets: true, storage: memoryStorage() });
    client.getValue('a', '');
    next.update({ a: experimentFlag(1) });
    expect([client.getValue('a', ''), exposures]).toEqual(['a', ['exp:u1:0']]);
  });

  test("wait for an async store's assignments of a later backend, though an earlier one has failed", async () => {
    const service = manualBackend();
    const stored = deferred();
    const { client } = observed({
      backend: firstOf(service, localFlags({ a: experimentFlag(0) })),
      stickyBuckets: { getAssignments: () => stored.promise, saveAssignments() {} },
    });
    service.host.fail(down, true);
    expect(client.status).toBe('initializing');
    stored.resolve({ assignments: { exp__0: '1' } });
    expect([await client.ready(), client.getValue('a', '')]).toEqual(['stale', 'b']);
  });

  test('in code use the saved groups of the first backend that has rules', () => {
    const { client } = observed({ backend: firstOf(localFlags({ features: {}, savedGroups: { staff: ['u1'] } })) });
    const experiment = { key: 'inline', variations: [0, 1], condition: { id: { $inGroup: 'staff' } } };
    expect(runExperiment(client, experiment).inExperiment).toBe(true);
  });
});

describe('a reader for one request', () => {
  test("combines its own remote flags with the client's rules", async () => {
    const service = serving(async ({ id }, { url }) => rulesOf({ a: `${id} at ${url}` }));
    const { client } = observed({ backend: firstOf(service, defaults()), autoStart: false });
    const readers = ['ann', 'bob'].map((id) => client.forContext({ id }, { url: '/shop' }));
    await Promise.all(readers.map((reader) => reader.ready()));
    expect(readers.map(values)).toEqual([
      ['ready', 'ann at /shop', 'default'],
      ['ready', 'bob at /shop', 'default'],
    ]);
    expect(jest.getTimerCount()).toBe(0);
  });

  test('waits for rules that are still loading', async () => {
    const rules = manualBackend();
    const { client } = observed({
      backend: firstOf(
        rules,
        serving(async () => rulesOf({ a: 'remote', b: 'remote' })),
      ),
    });
    const reader = client.forContext({ id: 'ann' });
    const ready = reader.ready();
    await jest.advanceTimersByTimeAsync(100);
    rules.answer({ a: 'rules' });
    await ready;
    expect(values(reader)).toEqual(['ready', 'rules', 'remote']);
  });

  test.each([
    ['fails', () => Promise.reject(down), 'is down'],
    ['hangs', () => new Promise(() => {}), 'Backend 1 of `firstOf` gave no answer'],
    ['holds one context', undefined, 'cannot serve `forContext`'],
  ])('is stale, and the client logs once, when a backend %s', async (_, load, cause) => {
    const { client, logger } = observed({ backend: firstOf(serving(load), defaults()), autoStart: false });
    const outcomes = ['ann', 'bob'].map(async (id) => {
      const reader = client.forContext({ id });
      return [await reader.ready(), reader.getValue('a', ''), reader.error?.message];
    });
    await jest.advanceTimersByTimeAsync(3000);
    expect(await Promise.all(outcomes)).toEqual(Array(2).fill(['stale', 'default', expect.stringContaining(cause)]));
    expect(logger.error).toHaveBeenCalledTimes(1);
  });

  test('is in error when no backend has flags', async () => {
    const { client } = observed({ backend: firstOf(serving(() => Promise.reject(down))), autoStart: false });
    const reader = client.forContext({ id: 'ann' });
    expect([await reader.ready(), reader.error]).toEqual(['error', down]);
  });
});

describe('the backends', () => {
  const extended = (backend, members) => ({ connect: (host) => ({ ...backend.connect(host), ...members }) });

  test('each follow the lifecycle and get `track`, whatever another throws', async () => {
    const raise = () => Promise.reject(down);
    const [sound, track] = [manualBackend(), jest.fn()];
    const backend = firstOf(extended(defaults(), { track: raise, close: raise }), extended(sound, { track }));
    const { client, logger } = observed({ backend });
    client.track('bought');
    await client.refresh();
    await client.close();
    expect(sound.calls).toEqual(['start', 'refresh', 'stop', 'close']);
    expect(track.mock.calls).toMatchObject([[{ name: 'bought' }]]);
    expect([logger.error.mock.calls.length, jest.getTimerCount()]).toEqual([2, 0]);
  });

  test('run their hooks for the reads that they answer, and for those that they have no flags for', () => {
    const heard: string[] = [];
    const hooked = (name, backend) =>
      extended(backend, {
        hooks: [{ finally: (_, { value, errorCode }) => heard.push(`${name} ${errorCode ?? value}`) }],
      });
    const service = manualBackend();
    const { client } = observed({ backend: firstOf(hooked('service', service), hooked('defaults', defaults())) });
    service.host.fail(down);
    client.getValue('a', '');
    expect(heard.splice(0)).toEqual(['service PROVIDER_NOT_READY', 'defaults default']);
    service.answer({ a: 'served' });
    values(client);
    client.override('a', 'forced');
    client.getValue('a', '');
    expect(heard).toEqual(['service served', 'defaults default']);
  });
});
