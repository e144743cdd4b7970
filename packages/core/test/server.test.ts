import { runInNewContext } from 'node:vm';
import { anonymousId, cookieOverrides, cookieStore, createClient, localFlags, serializeSnapshot } from 'halyard-flags';
import { deferred, experimentFlag, manualBackend, memoryStorage, observed, rulesOf } from './helpers';

const forUser = (id) => ({ defaultValue: 'someone', rules: [{ condition: { id }, force: id }] });

describe('forContext', () => {
  test('200 interleaved requests each see their own user', async () => {
    const ids = Array.from({ length: 200 }, (_, index) => `u${index}`);
    const rules = ids.map((id) => ({ condition: { id }, force: id }));
    const { client } = observed({ backend: localFlags({ who: { rules } }) });
    const answers = ids.map(async (id, index) => {
      const reader = client.forContext(index % 2 ? { id } : Promise.resolve({ id }));
      await reader.ready();
      await new Promise(setImmediate);
      return reader.getValue('who', '');
    });
    expect(await Promise.all(answers)).toEqual(ids);
  });

  test('a request sees one version of the rules, and the next one the newest', () => {
    const backend = localFlags({ a: 1, b: 1 });
    const client = createClient({ backend });
    const reader = client.forContext({});
    backend.update({ a: 2, b: 2 });
    expect([reader.getValue('b', 0), client.forContext({}).getValue('b', 0)]).toEqual([1, 2]);
  });

  test('a reader waits for a client that still loads, and shares its failure without logging it again', async () => {
    const backend = manualBackend();
    const { client, logger } = observed({ backend });
    const failed = client.forContext({ id: 'u1' });
    backend.host.fail(new Error('wrong key'), true);
    expect([await failed.ready(), failed.error.message]).toEqual(['error', 'wrong key']);
    expect([client.forContext({}).status, logger.error.mock.calls.length]).toEqual(['error', 1]);

    const slow = manualBackend();
    const reader = observed({ backend: slow }).client.forContext({ id: 'u7' });
    const ready = reader.ready();
    slow.answer({ who: forUser('u7') });
    expect([await ready, reader.getValue('who', '')]).toEqual(['ready', 'u7']);
  });

  test('a remote backend is asked once per reader, by ready(), and an outage is logged once', async () => {
    const load = jest.fn(async ({ id }) => {
      if (id === 'down') throw new Error('503');
      return rulesOf({ who: id });
    });
    const { client, logger } = observed({ backend: { connect: () => ({ setContext() {}, load }) }, autoStart: false });
    const reader = client.forContext({ id: 'u7' });
    expect([reader.status, load.mock.calls.length]).toEqual(['initializing', 0]);
    await Promise.all([reader.ready(), reader.ready()]);
    expect([reader.getValue('who', ''), load.mock.calls.length]).toEqual(['u7', 1]);
    for (const attempt of [1, 2]) expect(await client.forContext({ id: 'down', attempt }).ready()).toBe('error');
    expect(logger.error).toHaveBeenCalledTimes(1);
  });

  test("direct reads fire exposures on the client, once across requests, and follow the request's URL", () => {
    const { client, exposures } = observed({
      backend: localFlags({ exp: experimentFlag(0) }),
      experiments: { forceByQuery: true },
    });
    for (const id of ['u2', 'u2', 'u3']) client.forContext({ id }).isOn('exp');
    expect(client.forContext({ id: 'u4' }, { url: 'https://shop.test/?exp=1' }).getValue('exp', '')).toBe('b');
    expect(client.forContext({ id: 'u4' }, { url: '/cart?exp=1' }).getValue('exp', '')).toBe('b');
    expect(exposures).toEqual(['exp:u2:0', 'exp:u3:0']);
  });

  test("a reader never gets the client's own snapshot", () => {
    const bootstrap = createClient({ backend: localFlags({ who: 'u1' }) }).dehydrate();
    const reader = createClient({ bootstrap }).forContext({ id: 'u2' });
    expect([reader.status, reader.getValue('who', '')]).toEqual(['error', '']);
  });

  test('the override cookie counts only after opting in, and for its own request', () => {
    const cookies = `a=b; halyard_overrides_v1=${encodeURIComponent('{"a":0}')}`;
    const read = (client, request) => client.forContext({}, request).getValue('a', 9);
    expect(read(createClient({ backend: localFlags({ a: 1 }) }), { cookies })).toBe(1);
    const { client, logger } = observed({ backend: localFlags({ a: 1 }), overrides: cookieOverrides });
    expect([read(client, { cookies }), read(client, {})]).toEqual([0, 1]);
    expect(read(client, { cookies: 'halyard_overrides_v1={' })).toBe(1);
    expect(logger.error.mock.calls).toEqual([
      ['[halyard]', new Error('The cookie halyard_overrides_v1 is ignored: it holds no JSON.')],
    ]);
  });
});

describe('snapshots', () => {
  const secret = experimentFlag(1, { condition: { email: { $ne: 'boss@shop.test' } }, variations: ['unseen', 'b'] });
  const server = createClient({ backend: localFlags({ exp: secret, who: forUser('u1') }), stickyBuckets: true });
  const reader = () => server.forContext({ id: 'u1', email: 'me@shop.test' });

  test('hold no rules, attributes or unassigned variations', () => {
    const snapshot = reader().dehydrate();
    expect(JSON.parse(JSON.stringify(snapshot))).toStrictEqual(snapshot);
    expect(JSON.stringify(snapshot)).not.toMatch(/shop\.test|unseen|condition|weights|someone/);
    expect(Object.keys(reader().dehydrate(['who']).flags)).toEqual(['who']);
  });

  test('alone make a ready client that fires the exposure and keeps the assignment', async () => {
    const storage = memoryStorage();
    const { client, exposures } = observed({ bootstrap: reader().dehydrate(), stickyBuckets: true, storage });
    expect([await client.ready({ fresh: true }), client.keys()]).toEqual(['ready', ['exp', 'who']]);
    expect([client.getValue('exp', ''), exposures, storage.items.size]).toEqual(['b', ['exp:u1:1'], 1]);
    expect(client.getFeature('missing').errorCode).toBe('FLAG_NOT_FOUND');
    expect([await client.setContext({ id: 'u2' }), client.getValue('who', '')]).toEqual(['error', '']);
  });

  test('outrank the cache, and give way to the backend, which still starts', () => {
    const backend = manualBackend();
    const { client } = observed({ backend, bootstrap: reader().dehydrate(['who']) });
    expect(client.getFeature('other').errorCode).toBe('PROVIDER_NOT_READY');
    backend.answer({ who: 'cached', other: 1 }, { cached: true });
    expect([client.status, client.getValue('who', ''), client.getValue('other', 0)]).toEqual(['ready', 'u1', 1]);
    backend.answer({ who: 'live' });
    expect([client.getValue('who', ''), backend.calls]).toEqual(['live', ['start']]);
  });

  test('serve under a promised context, untracked until it resolves', async () => {
    const user = deferred();
    const { client, exposures } = observed({ bootstrap: reader().dehydrate(), context: user.promise });
    expect([client.getValue('exp', ''), exposures]).toEqual(['b', []]);
    user.resolve({ id: 'u1' });
    await client.ready({ fresh: true });
    expect([client.getValue('exp', ''), exposures]).toEqual(['b', ['exp:u1:1']]);
  });

  test('that are unreadable, or taken without flags, are not served', () => {
    const empty = createClient({ backend: manualBackend(), autoStart: false }).dehydrate();
    for (const [bootstrap, messages] of [
      [empty, 0],
      [{ version: 2, flags: {} }, 1],
      ['text', 1],
    ] as const) {
      const { client, logger } = observed({ backend: manualBackend(), bootstrap, autoStart: false });
      expect([client.status, logger.error.mock.calls.length]).toEqual(['initializing', messages]);
    }
  });

  test('serialize safely for an inline script', () => {
    const text = '</script><!-- \u2028\u2029 &amp;';
    const snapshot = createClient({ backend: localFlags({ [text]: text }) }).dehydrate();
    const serialized = serializeSnapshot(snapshot);
    expect(serialized).not.toMatch(/[<>&\u2028\u2029]/);
    expect(JSON.parse(serialized)).toEqual(snapshot);
    expect(createClient({ bootstrap: runInNewContext(`(${serialized})`) }).getValue(text, '')).toBe(text);
  });
});

describe('cookies', () => {
  function request(flag, id, cookies?) {
    const { client, logger } = observed({ backend: localFlags({ exp: flag }), stickyBuckets: cookieStore() });
    const headers = [];
    const value = client
      .forContext({ id }, { cookies, setCookie: (header) => headers.push(header) })
      .getValue('exp', '');
    return { value, headers, logger };
  }
  const stored = (id, assignments) => JSON.stringify({ attributeName: 'id', attributeValue: id, assignments });

  test('carry assignments between requests, and are set only on a change', () => {
    const { headers } = request(experimentFlag(1), 'u 1@x');
    expect(headers).toEqual(['halyard_v2_1mw8ryj_0=exp__0.1; Max-Age=15552000; Path=/; SameSite=lax']);
    expect(request(experimentFlag(0), 'u 1@x', headers[0].split(';')[0])).toMatchObject({ value: 'b', headers: [] });
  });

  test("are read as GrowthBook's Express service writes them", () => {
    const value = encodeURIComponent(encodeURIComponent(stored('u1', { exp__0: '1' })));
    expect(request(experimentFlag(0), 'u1', `x=%; gbStickyBuckets__id%7C%7Cu1=${value}`).value).toBe('b');
  });

  test('keep an id as text', () => {
    const id = 'ü😀; Domain=x\r\n(a)=%41';
    const [pair, ...attributes] = request(experimentFlag(1), id).headers[0].split('; ');
    expect([pair, attributes.length]).toEqual([expect.stringMatching(/^[!-:<-~]+$/), 3]);
    expect(request(experimentFlag(0), id, pair).value).toBe('b');
    expect(() => cookieStore({ path: '/; Secure' })).toThrow('`path`');
  });

  test('near 4 kB drop the experiments that the rules no longer have', () => {
    const many = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`${'x'.repeat(93)}${n}__0`, '0']));
    const { value, headers, logger } = request(
      experimentFlag(1),
      'u1',
      `gbStickyBuckets__id||u1=${stored('u1', many)}`,
    );
    const kept = headers
      .filter((header) => !header.includes('Max-Age=0'))
      .map((header) => header.split(';')[0])
      .join('; ');
    expect([value, request(experimentFlag(0), 'u1', kept).value, logger.error.mock.calls]).toEqual(['b', 'b', []]);
    expect(kept).not.toContain('xxx');
  });

  test('hold one anonymous id through a first request and the next', () => {
    const headers = [];
    const storage = cookieStore().forRequest({
      url: 'https://shop.test/',
      setCookie: (header) => headers.push(header),
    });
    const id = anonymousId({ storage });
    expect([anonymousId({ storage }), headers]).toEqual([id, [expect.stringMatching(/; Secure$/)]]);
    expect(anonymousId({ storage: cookieStore().forRequest({ cookies: headers[0].split(';')[0] }) })).toBe(id);
  });
});
