import { cookieStore, createClient, localFlags, runExperiment } from 'halyard-flags';
import { deferred, experimentFlag, manualBackend, memoryStorage, observed, quietLogger, rulesOf } from './helpers';

const pass = (milliseconds = 0) => jest.advanceTimersByTimeAsync(milliseconds);
const overTheWire = (snapshot) => JSON.parse(JSON.stringify(snapshot));
const inline = { key: 'inline', variations: ['a', 'b'], weights: [1, 0] };
const flags = { exp: experimentFlag(0), other: experimentFlag(1, { key: 'other' }), theme: 'dark' };

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

describe('a reader that was handed over stays as it is', () => {
  const stateOf = (reader) => [
    reader.status,
    reader.error?.message,
    reader.context,
    reader.getValue('exp', 'fallback'),
    runExperiment(reader, inline).value,
    overTheWire(reader.dehydrate().flags),
  ];

  /** Returns the flag's value, which must be the same before and after `arrive`. */
  async function valueAcross(reader, arrive) {
    void reader.ready();
    await pass(3000);
    const before = stateOf(reader);
    const [status, , , value] = before;
    const heard = jest.fn();
    reader.on('status', heard);
    reader.on('change', heard);
    arrive();
    await pass();
    expect(await reader.ready({ fresh: true })).toBe(status);
    expect(stateOf(reader)).toEqual(before);
    expect(heard).not.toHaveBeenCalled();
    return value;
  }

  test('when the rules come late', async () => {
    const backend = manualBackend();
    const { client } = observed({ backend, autoStart: false });
    const reader = client.forContext({ id: 'u1' });
    // Starting renews the client's wait, so its flags come after the reader's has ended.
    setTimeout(client.start, 2000);
    expect(await valueAcross(reader, () => backend.answer(flags))).toBe('fallback');
  });

  test('when cached rules are confirmed by others', async () => {
    const backend = manualBackend();
    const { client } = observed({ backend, timeout: 10_000 });
    backend.answer({ exp: 'cached' }, { cached: true });
    const [notAwaited, fresh] = [client.forContext({}), client.forContext({})];
    void fresh.ready({ fresh: true });
    expect(await valueAcross(client.forContext({ id: 'u1' }), () => backend.answer({ exp: 'live' }))).toBe('cached');
    expect([notAwaited.getValue('exp', ''), fresh.getValue('exp', '')]).toEqual(['cached', 'live']);
  });

  test("when a remote backend's answer comes late", async () => {
    const answer = deferred();
    const { client } = observed({
      backend: { connect: () => ({ setContext() {}, load: () => answer.promise }) },
      autoStart: false,
    });
    expect(await valueAcross(client.forContext({ id: 'u1' }), () => answer.resolve(rulesOf(flags)))).toBe('fallback');
  });

  test("when its context comes late, whose events are still sent as that user's", async () => {
    const user = deferred();
    const { client } = observed({ backend: localFlags(flags) });
    const tracked = [];
    client.on('track', ({ context }) => tracked.push(context));
    const reader = client.forContext(user.promise);
    reader.track('visit');
    expect(await valueAcross(reader, () => user.resolve({ id: 'u1' }))).toBe('fallback');
    expect(tracked).toEqual([{ id: 'u1' }]);
  });

  test.each([
    [{ exp__0: '1', inline__0: '1' }, []],
    [{}, ['exp:u1:0', 'inline:u1:0']],
  ])('when the sticky document %j comes late, and counts %j', async (assignments, counted) => {
    const answer = deferred();
    const stickyBuckets = { getAssignments: () => answer.promise, saveAssignments() {} };
    const { client, exposures } = observed({ backend: localFlags(flags), stickyBuckets, context: {} });
    expect(await valueAcross(client.forContext({ id: 'u1' }), () => answer.resolve({ assignments }))).toBe('a');
    expect(exposures).toEqual(counted);
  });
});

describe.each(['prefetch', 'crawler'] as const)('the request of a %s', (purpose) => {
  function serve() {
    const effects = jest.fn();
    const hooks = [{ finally: effects }];
    const connect = (host) => ({ ...localFlags(flags).connect(host), hooks, track: effects });
    const { client } = observed({ backend: { connect }, hooks, stickyBuckets: cookieStore(), context: {} });
    client.on('exposure', effects);
    client.on('track', effects);
    return { client, effects, reader: client.forContext({ id: 'u1' }, { purpose, setCookie: effects }) };
  }

  test('is served as any other, and counts and stores nothing', async () => {
    const { client, reader, effects } = serve();
    reader.track('visit');
    expect([reader.getValue('exp', ''), runExperiment(reader, inline).inExperiment]).toEqual(['a', true]);
    await pass();
    expect(effects).not.toHaveBeenCalled();
    client.forContext({ id: 'u1' }).isOn('exp');
    expect(effects).toHaveBeenCalledWith(expect.objectContaining({ result: expect.objectContaining({ key: '0' }) }));
  });

  test(`makes a page that the browser ${purpose === 'prefetch' ? 'counts' : 'does not count'}`, () => {
    const { reader } = serve();
    reader.isOn('exp');
    const storage = memoryStorage();
    const { client, exposures } = observed({
      bootstrap: overTheWire(reader.dehydrate()),
      storage,
      stickyBuckets: true,
    });
    expect([client.getValue('exp', ''), exposures, storage.items.size]).toEqual(
      purpose === 'prefetch' ? ['a', ['exp:u1:0'], 1] : ['a', [], 0],
    );
  });
});

test("a prefetch's snapshot lists the direct reads of its keys, also those that come after it was taken", () => {
  const reader = createClient({ backend: localFlags(flags) }).forContext({ id: 'u1' }, { purpose: 'prefetch' });
  runExperiment(reader, inline);
  const snapshot = reader.dehydrate(['exp']);
  reader.isOn('exp');
  reader.isOn('other');
  expect(overTheWire(snapshot).shown.map(({ exposures }) => exposures[0].experiment.key)).toEqual(['inline', 'exp']);
});

describe('an exposure that the server has counted', () => {
  function showAll(snapshot, options?) {
    const { client, exposures } = observed({ bootstrap: overTheWire(snapshot), ...options });
    client.isOn('exp');
    client.isOn('other');
    runExperiment(client, inline);
    return { client, exposures };
  }

  test.each([
    ['the snapshot', undefined],
    ['its own rules', localFlags(flags)],
  ])('is not counted again by a browser that reads %s', (_, backend) => {
    const server = observed({ backend: localFlags(flags) });
    for (let page = 0; page < 2; page++) {
      const reader = server.client.forContext({ id: 'u1' });
      runExperiment(reader, inline);
      const snapshot = reader.dehydrate();
      // Another loader reads after the page's own has taken the snapshot.
      reader.isOn('exp');
      expect([server.exposures, showAll(snapshot, { backend }).exposures]).toEqual([
        ['inline:u1:0', 'exp:u1:0'],
        ['other:u1:1'],
      ]);
    }
  });

  test('says nothing of the next user, and names no experiment that the page lacks', () => {
    const reader = observed({ backend: localFlags(flags) }).client.forContext({ id: 'u1' });
    reader.isOn('exp');
    reader.isOn('other');
    expect(JSON.stringify(reader.dehydrate(['exp']))).not.toContain('other');
    const { client, exposures } = showAll(reader.dehydrate(), { backend: localFlags(flags) });
    void client.setContext({ id: 'u2' });
    client.isOn('exp');
    expect(exposures).toEqual(['inline:u1:0', 'exp:u2:0']);
  });

  test('is left to the browser if the server has no listener', () => {
    const reader = createClient({ backend: localFlags(flags) }).forContext({ id: 'u1' });
    reader.isOn('exp');
    expect(showAll(reader.dehydrate()).exposures).toContain('exp:u1:0');
  });
});

describe("a read of a flag that is not among the page's keys", () => {
  const pageWith = (keys?) => createClient({ backend: localFlags(flags), context: { id: 'u1' } }).dehydrate(keys);

  test.each([
    ['no backend', undefined],
    ['another backend', localFlags({ own: true })],
  ])('is logged once in a browser with %s', (_, backend) => {
    const { client, logger } = observed({ backend, bootstrap: pageWith(['exp', 'deleted']) });
    client.isOn('exp');
    client.isOn('deleted');
    client.peek('other');
    expect([client.getValue('theme', 'light'), client.isOn('theme')]).toEqual(['light', false]);
    expect(logger.error.mock.calls).toEqual([['[halyard]', expect.stringMatching(/"theme".*`keys`/)]]);
  });

  test('is not logged while a backend may still bring it, nor under a page of all flags', () => {
    const [backend, logger] = [manualBackend(), quietLogger()];
    const { client } = observed({ backend, logger, bootstrap: pageWith(['exp']) });
    client.isOn('theme');
    backend.answer(flags);
    observed({ logger, bootstrap: pageWith() }).client.isOn('misspelt');
    expect([client.getValue('theme', ''), logger.error.mock.calls]).toEqual(['dark', []]);
  });
});
