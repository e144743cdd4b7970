import fc from 'fast-check';
import { anonymousId, cookieStore, createClient, localFlags, runExperiment, serializeSnapshot } from 'halyard-flags';
import { experimentFlag, manualBackend, memoryStorage, observed, rulesOf } from './helpers';

const seeded = { seed: Number(process.env.SEED ?? 2026), numRuns: Number(process.env.RUNS ?? 300) };
const meets = (condition, context) =>
  observed({ backend: localFlags({ a: { rules: [{ condition, force: true }] } }), context }).client.isOn('a');

describe('attributes count as their JSON would', () => {
  class Person {
    get id() {
      return 'u1';
    }
  }
  class Customer extends Person {
    #plan = 'pro';
    get plan() {
      return this.#plan;
    }
  }

  test.each([
    ['a date', { since: { $gt: '2026-01-01', $lt: '2026-02-01' } }, { since: new Date('2026-01-15') }],
    ['dates in a list', { days: { $in: ['2026-01-15T00:00:00.000Z'] } }, { days: [new Date('2026-01-15')] }],
    ['an invalid date', { since: { $exists: false } }, { since: new Date(NaN) }],
    ['an address', { page: 'https://shop.test/' }, { page: new URL('https://shop.test') }],
    ['a whole user with `toJSON`', { id: 'u1', secret: null }, { secret: 1, toJSON: () => ({ id: 'u1' }) }],
    ['a user with getters', { id: 'u1', plan: 'pro' }, new Customer()],
    ['a nested user with getters', { 'user.plan': 'pro' }, { user: new Customer() }],
    [
      'the fields of a record whose getter throws',
      { id: 'u1' },
      new (class {
        id = 'u1';
        get team() {
          throw new Error('not loaded');
        }
      })(),
    ],
    ['a number that JSON lacks', { age: { $exists: false } }, { age: NaN }],
    ['a function', { greet: { $exists: false } }, { greet() {} }],
    ['a big integer, as its digits', { id: '9007199254740993' }, { id: 9007199254740993n }],
  ])('%s', (_, condition, context) => expect(meets(condition, context)).toBe(true));

  test("but the client's context keeps its dates", () => {
    const context = { since: new Date(5) };
    expect(createClient({ backend: localFlags({}), context }).context).toEqual(context);
  });

  test('and a getter that throws is refused aloud', () => {
    const context = Object.defineProperty({}, 'id', { enumerable: true, get: () => JSON.parse('{') });
    const { client, logger } = observed({ backend: localFlags({}), context });
    expect([client.status, logger.error.mock.calls.length]).toEqual(['error', 1]);
  });
});

describe('what one reader does to a result', () => {
  const flags = () => ({
    list: ['a'],
    exp: { ...experimentFlag(1, { variations: [[], [{ items: [] }]] }), metadata: { owners: [] } },
  });

  test.each([
    ["a request's", (client) => client.forContext({ id: 'u1' })],
    ["the client's own", (client) => client],
  ])('reaches no other request, when it is %s', (_, readerOf) => {
    const { client } = observed({ backend: localFlags(flags()) });
    client.override('forced', ['a']);
    client.on('exposure', ({ result }) => result.value.push('secret'));
    const next = () => client.forContext({ id: 'u2' });
    const before = next().dehydrate();
    const reader = readerOf(client);
    reader.getValue('list', []).push('secret');
    reader.getValue('forced', []).push('secret');
    const { value, experiment, experimentResult, flagMetadata } = reader.getFeature('exp');
    for (const list of [value[0].items, experiment.variations[1], experimentResult.value, flagMetadata.owners]) {
      list.push('secret');
    }
    reader.dehydrate().flags.list.value.push('secret');
    expect([next().dehydrate(), next().getValue('list', [])]).toEqual([before, ['a']]);
    expect(reader.getValue('list', [])).toEqual(['a', 'secret']);
  });
});

test.each([undefined, false, 'false', 'true', 1])(
  '`forceByQuery: %j` forces nothing, and URL targeting stays',
  (forceByQuery) => {
    const { client } = observed({
      backend: localFlags({ exp: experimentFlag(0) }),
      experiments: { forceByQuery },
    });
    const reader = client.forContext({ id: 'u2' }, { url: 'https://shop.test/cart?exp=1&inline=0' });
    const inline = {
      key: 'inline',
      variations: [0, 1],
      weights: [0, 1],
      urlPatterns: [{ type: 'simple', pattern: '/cart' }],
    };
    expect([reader.getValue('exp', ''), runExperiment(reader, inline).value]).toEqual(['a', 1]);
  },
);

// A pattern that backtracks would need hours for these, so they need no clock.
describe('what a visitor controls is read in one pass', () => {
  const readerOf = (request, context = { id: 'u1' }) =>
    observed({ backend: localFlags({ exp: experimentFlag(1) }), stickyBuckets: cookieStore() }).client.forContext(
      context,
      request,
    );

  test.each([' ', '"', ';', '=', '%'])('a cookie full of %j', (filler) => {
    const cookies = `gbStickyBuckets__id||u1=x${filler.repeat(500_000)}x`;
    expect(readerOf({ cookies }).getValue('exp', '')).toBe('b');
  });

  test.each([
    ['/shop/*/*/*/reviews', `/shop${'/'.repeat(200_000)}`, '/reviews'],
    ['/?q=*a*a*a*b', `/?q=${'a'.repeat(200_000)}`, 'b'],
    ['/#*a*a*a*b', `/#${'a'.repeat(200_000)}`, 'b'],
  ])('an address against %s', (pattern, url, ending) => {
    const experiment = { key: 'inline', variations: [0, 1], urlPatterns: [{ type: 'simple', pattern }] };
    const results = [url, url + ending].map((url) => runExperiment(readerOf({ url }), experiment).inExperiment);
    expect(results).toEqual([false, true]);
  });
});

describe('the cookie parser', () => {
  const junk = fc.string({ unit: fc.constantFrom(...' ;="%{}[]:,a0\t&|', '%22', '%7', 'null', '"assignments"') });

  test('takes any header, and still finds what was written', () => {
    const text = fc.string({ unit: 'grapheme', minLength: 1 });
    const property = fc.property(junk, junk, text, text, (before, after, name, value) => {
      let pair;
      cookieStore()
        .forRequest({ setCookie: (header) => ([pair] = header.split(';')) })
        .setItem(`our${name}`, value);
      const store = cookieStore().forRequest({ cookies: `${before}; ${pair};${after}` });
      expect(store.getItem(`our${name}`)).toBe(value);
    });
    fc.assert(property, seeded);
  });

  test('gives a variation and an id whatever our cookies hold', () => {
    const { client } = observed({ backend: localFlags({ exp: experimentFlag(1) }), stickyBuckets: cookieStore() });
    const content = fc.oneof(
      junk,
      fc.jsonValue().map((assignments) => JSON.stringify({ assignments })),
    );
    const property = fc.property(content, (text) => {
      const request = { cookies: `gbStickyBuckets__id||u1=${text}; halyard%3Av1%3Aanonymous-id=${text}` };
      expect(client.forContext({ id: 'u1' }, request).getValue('exp', '')).toBe('b');
      expect(anonymousId({ storage: cookieStore().forRequest(request) })).toEqual(expect.any(String));
    });
    fc.assert(property, seeded);
  });
});

test('no member throws on a malformed flag, and its neighbour is served', () => {
  const circular = {};
  Object.assign(circular, { left: circular, right: circular });
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(
      undefined,
      1n,
      Symbol(),
      circular,
      Object.create(null),
      { toString: 1 },
      [null],
      [{ toString: 1 }],
      () => {},
    ),
  );
  const either = (sound) => fc.oneof(fc.constant(sound), odd);
  const track = fc.record({
    experiment: fc.record({ key: either('t'), variations: either([1, 2]), phase: odd }),
    result: fc.record({
      key: either('0'),
      hashValue: either('u1'),
      hashAttribute: either('id'),
      variationId: either(0),
    }),
  });
  const fields =
    'id key force condition coverage range ranges weights meta seed phase namespace filters hashAttribute fallbackAttribute hashVersion bucketVersion minBucketVersion parentConditions contextualBanditRef';
  const rule = fc
    .tuple(
      fc.dictionary(fc.constantFrom(...fields.split(' ')), odd, { maxKeys: 2 }),
      either(['a', 'b']),
      fc.option(track),
    )
    .map(([rule, variations, track]) => (track ? { force: 1, ...rule, tracks: [track] } : { ...rule, variations }));
  const flag = fc.oneof(odd, fc.record({ defaultValue: odd, metadata: odd, rules: fc.array(rule, { maxLength: 2 }) }));

  const property = fc.property(flag, flag, fc.boolean(), (first, second, ownStore) => {
    const backend = localFlags({ features: { bad: first, good: { defaultValue: 1 } } });
    const stickyBuckets = ownStore ? { getAssignments: () => null, saveAssignments() {} } : true;
    const { client } = observed({ backend, stickyBuckets, storage: memoryStorage() });
    client.on('change', () => {});
    for (const next of [second, first]) {
      for (const reader of [client, client.forContext({ id: 'u2' })]) {
        reader.subscribe('bad', () => {});
        for (const member of ['isOn', 'getValue', 'getFeature', 'peek']) reader[member]('bad', {});
        const bootstrap = JSON.parse(serializeSnapshot(reader.dehydrate()));
        const browser = observed({ bootstrap, stickyBuckets }).client;
        browser.isOn('bad');
        expect([reader.getValue('good', 0), browser.getValue('good', 0)]).toEqual([1, 1]);
      }
      backend.update({ features: { bad: next, good: { defaultValue: 1 } } });
    }
  });
  fc.assert(property, seeded);
});

describe('work follows what has changed', () => {
  test('a chain of prerequisites under an experiment is walked once for all its flags', () => {
    const features = { 0: experimentFlag(1) };
    for (let n = 1; n < 300; n++) {
      const parentConditions = [{ id: `${n - 1}`, condition: { value: 'b' }, gate: true }];
      features[n] = { defaultValue: 'b', rules: [{ parentConditions }] };
    }
    const override = jest.fn();
    const [rules, subject] = [
      rulesOf({ features }),
      { context: { id: 'u1' }, experiments: {}, url: () => '', override },
    ];
    for (const key of rules.keys().reverse()) {
      expect(rules.evaluate(key, subject)).toMatchObject({ value: 'b', exposures: [{ result: { key: '1' } }] });
    }
    expect(override.mock.calls.length).toBeLessThan(4 * 300);
  });

  test('an update visits the subscribers of the changed flag alone', () => {
    const backend = manualBackend();
    const { client } = observed({ backend });
    const edition = (a) => ({
      keys: () => ['a', 'b'],
      evaluate: (key) => ({ value: key === 'a' ? a : 0 }),
      diff: () => new Set(['a']),
    });
    backend.host.publish(edition(1));
    const listener = jest.fn();
    for (let n = 0; n < 1000; n++) client.subscribe(n ? `other${n}` : 'a', listener);
    const lookups = jest.spyOn(Map.prototype, 'get');
    backend.host.publish(edition(2));
    const count = lookups.mock.calls.length;
    lookups.mockRestore();
    expect([listener.mock.calls.length, count < 100]).toEqual([1, true]);
  });
});
