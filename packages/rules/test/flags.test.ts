import { runExperiment } from 'halyard-flags';
import { memoryStore, open } from './support';

const ids = Array.from({ length: 1000 }, (_, index) => `user-${index}`);
const trial = { key: 'trial', variations: ['a', 'b'] };
const flagOf = (...rules) => ({ defaultValue: 'none', rules });
const read = (flag, context, options) => open({ flag }, context, options).client.getFeature('flag');

/** The ids to which a flag gives this value. */
function idsWith(value, flag) {
  const { client } = open({ flag });
  return ids.filter((id) => client.forContext({ id }).peek('flag').value === value);
}
const percent = (list) => Math.round((list.length / ids.length) * 10) * 10;

describe('rules', () => {
  test('the first that applies gives the value, else the default does', () => {
    const flag = flagOf({ id: 'r1', condition: { a: 1 }, force: 'one' }, { condition: { b: 1 }, force: 'two' });
    expect(read(flag, { a: 1, b: 1 })).toMatchObject({ value: 'one', source: 'force', ruleId: 'r1' });
    expect(read(flag, { b: 1 })).toMatchObject({ value: 'two', reason: 'TARGETING_MATCH' });
    expect(read(flag, {})).toMatchObject({ value: 'none', source: 'defaultValue', reason: 'DEFAULT' });
  });

  test.each([false, 0, '', null])('%j can be forced', (force) => {
    expect(read(flagOf({ force }))).toMatchObject({ value: force, source: 'force' });
  });

  test('one with neither force nor variations is skipped', () => {
    expect(read(flagOf({ condition: {} }, { force: 'next' })).value).toBe('next');
  });

  test.each([1, 2])('a rollout with hash version %i keeps its users as it grows', (hashVersion) => {
    const [few, more] = [0.2, 0.6].map((coverage) => idsWith('on', flagOf({ force: 'on', coverage, hashVersion })));
    expect([percent(few), percent(more)]).toEqual([20, 60]);
    expect(more).toEqual(expect.arrayContaining(few));
  });

  test.each([undefined, '', 0, true, ['u1']])('%j is no id to hash', (id) => {
    expect(read(flagOf({ force: 'on', coverage: 1 }, trial), { id }).value).toBe('none');
  });

  test.each([
    ['range', (range) => ({ force: 'a', range })],
    ['filters', (range) => ({ force: 'a', filters: [{ seed: 'layer', ranges: [range] }] })],
    ['namespace', (range) => ({ variations: ['a', 'a'], namespace: ['layer', ...range] })],
    ['ranges', (range) => ({ variations: ['a', 'b'], ranges: [range] })],
  ])('%s can share the users out between two flags', (_, ruleFor) => {
    const [low, high] = [ruleFor([0, 0.3]), ruleFor([0.3, 1])].map((rule) => idsWith('a', flagOf(rule)));
    expect(percent(low)).toBe(30);
    expect([...low, ...high].sort()).toEqual([...ids].sort());
  });
});

describe('prerequisites', () => {
  const needs = (id, gate) => ({ parentConditions: [{ id, condition: { value: true }, gate }], force: 'on' });

  test('one that fails skips its rule, and as a gate blocks the flag', () => {
    const { client } = open({ parent: false, skips: flagOf(needs('parent')), blocks: flagOf(needs('parent', true)) });
    expect(client.getFeature('skips').value).toBe('none');
    expect(client.getFeature('blocks')).toMatchObject({ value: null, source: 'prerequisite' });
    client.override('parent', true);
    expect([client.getValue('skips', ''), client.getValue('blocks', '')]).toEqual(['on', 'on']);
  });

  test('a cycle gives no value, in it and behind it', () => {
    const { client } = open({ a: flagOf(needs('b')), b: flagOf(needs('a')), c: flagOf(needs('a')) });
    for (const key of 'abc') {
      expect(client.getFeature(key)).toMatchObject({ value: null, source: 'cyclicPrerequisite', errorCode: undefined });
    }
  });

  test('a flag that needs itself is not evaluated again with the assignment that it has just made', () => {
    const first = { ...trial, weights: [0, 1], meta: [{ key: 'same' }, { key: 'same', passthrough: true }] };
    const feature = read(flagOf(first, needs('flag')), { id: 'u1' }, { stickyBuckets: memoryStore() });
    expect(feature.source).toBe('cyclicPrerequisite');
  });

  test("a parent's experiment is exposed by the child that is read, even after another has peeked", () => {
    const flags = { holdout: { rules: [{ variations: [true, true] }] }, a: flagOf(needs('holdout')) };
    const { client, exposures } = open({ ...flags, b: flags.a }, { id: 'u1' });
    client.peek('a');
    expect(exposures).toEqual([]);
    client.isOn('b');
    expect(exposures).toMatchObject([{ experiment: { key: 'holdout' } }]);
  });

  test("readers that take turns never see each other's parents", () => {
    const child = flagOf(needs('pro'));
    const { client } = open({ pro: { rules: [{ condition: { plan: 'pro' }, force: true }] }, a: child, b: child });
    const readers = [client.forContext({ plan: 'pro' }), client.forContext({})];
    for (const key of 'ab') expect(readers.map((reader) => reader.getValue(key, ''))).toEqual(['on', 'none']);
  });
});

describe('experiments', () => {
  test.each([
    [{}, 50, 50],
    [{ weights: [0.2, 0.8] }, 20, 80],
    [{ weights: [0.2, 0.2] }, 50, 50],
    [{ coverage: 0.4 }, 20, 20],
  ])('%j splits users %i to %i', (fields, a, b) => {
    expect(['a', 'b'].map((value) => percent(idsWith(value, flagOf({ ...trial, ...fields }))))).toEqual([a, b]);
  });

  test('the result names the variation, and is exposed', () => {
    const meta = [{ key: 'old' }, { key: 'new', name: 'New' }];
    const { client, exposures } = open({ flag: flagOf({ ...trial, meta, weights: [0, 1] }) }, { id: 7 });
    const { experiment, experimentResult: result, variant } = client.getFeature('flag');
    expect(result).toMatchObject({ value: 'b', key: 'new', name: 'New', variationId: 1, hashValue: 7, hashUsed: true });
    expect(variant).toBe('new');
    expect(exposures).toEqual([{ experiment, result }]);
  });

  test('a variation is exposed once, whatever each rule calls it', () => {
    const named = { ...trial, meta: [{ key: 'x' }, { key: 'y' }] };
    const { client, exposures } = open({ a: flagOf(trial), b: flagOf(named) }, { id: 'u1' });
    expect(client.getValue('a', '')).toBe(client.getValue('b', ''));
    expect(exposures).toHaveLength(1);
  });

  test('a passthrough variation is exposed, and the next rule gives the value', () => {
    const holdout = { ...trial, weights: [1, 0], meta: [{ passthrough: true }, {}] };
    const { client, exposures } = open({ flag: flagOf(holdout, { force: 'next' }) }, { id: 'u1' });
    expect(client.getValue('flag', '')).toBe('next');
    expect(exposures).toMatchObject([{ result: { passthrough: true } }]);
  });

  test.each([
    [{ forcedVariations: { trial: 1 } }, 'b'],
    [{ forceByQuery: true, url: 'https://shop.example/?x=0&trial=1#top', forcedVariations: { trial: 0 } }, 'b'],
    [{ qaMode: true }, 'none'],
    [{ qaMode: true, forceByQuery: true, url: '/?trial=1' }, 'b'],
    [{ enabled: false, forceByQuery: true, url: '/?trial=1' }, 'none'],
  ])('the settings %j give %j, with no exposure', (experiments, value) => {
    const { client, exposures } = open({ flag: flagOf({ ...trial, weights: [1, 0] }) }, { id: 'u1' }, { experiments });
    expect(client.getValue('flag', '')).toBe(value);
    expect(exposures).toEqual([]);
  });

  test.each([
    ['pro', { value: 'b', leafId: 4, variationWeights: [0, 1], banditVersion: 2 }],
    ['free', { value: 'a', leafId: -1, variationWeights: [1, 0] }],
  ])("a bandit chooses the weights for the plan '%s'", (plan, expected) => {
    const contexts = [{ leafId: 4, condition: { plan: 'pro' }, weights: [0, 1] }];
    const flag = flagOf({ contextualBanditRef: 'bandit', contextualVariations: ['a', 'b'], weights: [1, 0] });
    const payload = { features: { flag }, contextualBandits: { bandit: { banditVersion: 2, contexts } } };
    expect(open(payload, { id: 'u1', plan }).client.getFeature('flag').experimentResult).toMatchObject(expected);
  });
});

describe('sticky assignments', () => {
  const first = { ...trial, weights: [0, 1], fallbackAttribute: 'device', meta: [{ key: 'x' }, { key: 'y' }] };

  /** The value under a changed rule, for a user whom `rule` has given "b". */
  function afterChange(change, { rule = first, before = { id: 'u1' }, after = before } = {}) {
    const stickyBuckets = memoryStore();
    expect(read(flagOf(rule), before, { stickyBuckets }).value).toBe('b');
    return read(flagOf({ ...rule, weights: [1, 0], ...change }), after, { stickyBuckets }).value;
  }

  test.each([
    [{}, 'b'],
    [{ coverage: 0, condition: { plan: 'pro' }, namespace: ['layer', 0, 0] }, 'b'],
    [{ disableStickyBucketing: true }, 'a'],
    [{ bucketVersion: 1 }, 'a'],
    [{ bucketVersion: 1, minBucketVersion: 1 }, 'none'],
    [{ meta: [{ key: 'x' }, { key: 'z' }] }, 'a'],
  ])('after new weights and %j the user gets %j', (change, value) => expect(afterChange(change)).toBe(value));

  test('they hold without meta', () => expect(afterChange({}, { rule: { ...first, meta: undefined } })).toBe('b'));

  test('they follow the fallback attribute through a login', () => {
    expect(afterChange({}, { before: { device: 'd1' }, after: { device: 'd1', id: 'u1' } })).toBe('b');
  });

  test('without them the fallback attribute is not hashed', () => {
    expect(read(flagOf(first), { device: 'd1' }).value).toBe('none');
  });
});

describe('inline experiments', () => {
  const payload = { features: { on: { defaultValue: true } }, savedGroups: { staff: ['u1'] } };
  const page = (pattern, include) => ({ urlPatterns: [{ type: 'simple', pattern, include }] });

  test.each([
    [{}, 'b', 1],
    [{ active: false }, 'a', 0],
    [{ force: 1, weights: [1, 0] }, 'b', 0],
    [{ condition: { id: { $inGroup: 'staff' } } }, 'b', 1],
    [{ condition: { id: { $notInGroup: 'staff' } } }, 'a', 0],
    [{ parentConditions: [{ id: 'on', condition: { value: true } }] }, 'b', 1],
    [{ parentConditions: [{ id: 'on', condition: { value: false } }] }, 'a', 0],
    [page('*.example/cart/*'), 'b', 1],
    [page('/cart/*', false), 'a', 0],
    [{ urlPatterns: [{ type: 'regex', pattern: '^/home' }] }, 'a', 0],
    [{ parentConditions: 'malformed' }, 'a', 0],
  ])('%j gives %j and %i exposures', (fields, value, count) => {
    const { client, exposures } = open(payload, { id: 'u1' }, { experiments: { url: 'https://shop.example/cart/1' } });
    expect(runExperiment(client, { ...trial, weights: [0, 1], ...fields }).value).toBe(value);
    expect(exposures).toHaveLength(count);
  });
});
