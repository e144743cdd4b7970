import { open } from './support';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const nest = (levels, wrap, inner) => times(levels, () => 0).reduce(wrap, inner);
const needs = (...ids) => ({
  defaultValue: false,
  rules: [{ parentConditions: ids.map((id) => ({ id, condition: { value: true } })), force: true }],
});
const when = (condition) => ({ defaultValue: false, rules: [{ condition, force: true }] });

/** A flag that is on, and counts how often it is evaluated: each time, its rollout looks up its seed. */
function counted(fields = {}) {
  const seed = jest.fn(() => 'seed');
  const rule = { force: true, coverage: 1, ...fields, seed: { toString: seed } };
  return { flag: { defaultValue: false, rules: [rule] }, evaluations: () => seed.mock.calls.length };
}

describe('a malformed flag', () => {
  test.each([
    [null, 'a flag'],
    ['on', 'a flag'],
    [[], 'a flag'],
    [{ rules: {} }, 'rules'],
    [{ rules: [null] }, 'rules'],
    [{ rules: [{ condition: 'beta', force: 1 }] }, 'condition'],
    [{ rules: [{ variations: 'ab' }] }, 'variations'],
    [{ rules: [{ variations: [1, 2], meta: [null] }] }, 'meta'],
    [{ rules: [{ force: 1, filters: {} }] }, 'filters'],
    [{ rules: [{ force: 1, filters: [{ seed: 's' }] }] }, 'ranges'],
    [{ rules: [{ force: 1, parentConditions: ['good'] }] }, 'parentConditions'],
    [{ rules: [{ force: 1, tracks: [{}] }] }, 'tracks'],
    [{ rules: [{ variations: [1, 2], ranges: 5 }] }, 'ranges'],
  ])('%j spoils only itself, and its error names %s', (bad, field) => {
    const features = { bad, good: { defaultValue: 1 }, child: needs('bad') };
    const { client } = open(
      { features },
      { id: 'u1' },
      { stickyBuckets: { getAssignments() {}, saveAssignments() {} } },
    );
    const errorMessage = expect.stringContaining(field);
    expect(client.getFeature('bad', 7)).toMatchObject({ value: 7, errorCode: 'PARSE_ERROR', errorMessage });
    expect(client.getValue('good', 0)).toBe(1);
    expect(client.getFeature('child')).toMatchObject({ value: false, errorCode: undefined });
    expect(client.status).toBe('ready');
  });

  test('is mended by an update', () => {
    const { client, backend } = open({ features: { flag: null, child: needs('flag') } });
    expect(client.isOn('child')).toBe(false);
    backend.update({ features: { flag: { defaultValue: true }, child: needs('flag') } });
    expect(client.isOn('child')).toBe(true);
  });
});

describe.each(['constructor', '__proto__', 'toString', 'hasOwnProperty'])('the name %s', (name) => {
  test('is unknown until a payload has it', () => {
    const { client, backend } = open({ child: needs(name) });
    expect([client.getFeature(name).errorCode, client.isOn('child')]).toEqual(['FLAG_NOT_FOUND', false]);
    backend.update({ [name]: true, child: needs(name) });
    expect([client.isOn(name), client.isOn('child'), client.keys()]).toEqual([true, true, [name, 'child']]);
    backend.update({});
    expect(client.getFeature(name).errorCode).toBe('FLAG_NOT_FOUND');
  });

  test('is an ordinary attribute', () => {
    const flags = { has: when({ [name]: { $exists: true } }), hashed: counted({ hashAttribute: name }).flag };
    const valuesFor = (context) => Object.keys(flags).map((key) => open(flags, context).client.isOn(key));
    expect([valuesFor({}), valuesFor({ [name]: 'x' })]).toEqual([
      [false, false],
      [true, true],
    ]);
  });

  test('is an ordinary saved group', () => {
    const features = { outside: when({ id: { $notInGroup: name } }) };
    const isOutside = (savedGroups) => open({ features, savedGroups }, { id: 'u1' }).client.isOn('outside');
    expect([isOutside({}), isOutside({ [name]: ['u1'] })]).toEqual([true, false]);
  });

  test('is an ordinary experiment and bandit', () => {
    const rule = { key: name, variations: ['a', 'b'], weights: [0, 1], contextualBanditRef: name };
    const payload = { features: { flag: { rules: [rule] } }, contextualBandits: {} };
    const valueWith = (forcedVariations) =>
      open(payload, { id: 'u1' }, { experiments: { forcedVariations } }).client.getValue('flag', '');
    expect([valueWith({}), valueWith({ [name]: 0 })]).toEqual(['b', 'a']);
  });
});

describe('prerequisites', () => {
  const chain = (length, root) => Object.fromEntries(times(length + 1, (n) => [n, n ? needs(`${n - 1}`) : root]));

  test('one that 2^200 paths lead to is evaluated once for all of them', () => {
    const { flag, evaluations } = counted();
    const ladder = times(200, (n) => ['a', 'b'].map((side) => [side + (n + 1), needs(`a${n}`, `b${n}`)])).flat();
    const { client } = open({ a0: flag, b0: true, ...Object.fromEntries(ladder) }, { id: 'u1' });
    expect(ladder.reverse().every(([key]) => client.isOn(key))).toBe(true);
    expect(evaluations()).toBe(1);
  });

  test('one that many experiments share is evaluated once', () => {
    const { flag, evaluations } = counted();
    const child = { rules: [{ parentConditions: [{ id: 'flag' }], variations: [1, 2] }] };
    const { client, exposures } = open({ flag, a: child, b: child }, { id: 'u1' });
    for (const key of 'ab') client.isOn(key);
    expect([exposures.length, evaluations()]).toEqual([2, 1]);
  });

  test('a chain of 50,000 is followed to its end, also after an update', () => {
    const flags = chain(50_000, true);
    const { client, backend } = open(flags);
    expect(client.isOn('50000')).toBe(true);
    backend.update({ ...flags, 0: false });
    expect(client.getFeature('50000')).toMatchObject({ value: false, errorCode: undefined });
  });

  test('a cycle of 20,000 is a cycle', () => {
    expect(open(chain(20_000, needs('20000'))).client.getFeature('7').source).toBe('cyclicPrerequisite');
  });
});

describe('nesting', () => {
  const lists = (levels) => nest(levels, (inner) => [inner], 1);

  test('64 levels are read, and 65 are not', () => {
    const { client } = open({ within: { defaultValue: lists(64) }, above: { defaultValue: lists(65) } });
    expect(client.getFeature('within').value).toEqual(lists(64));
    expect(client.getFeature('above').errorCode).toBe('PARSE_ERROR');
  });

  const circular = {};
  circular.$and = [circular, circular];

  test.each([
    ['a value of 100,000 levels', () => ({ defaultValue: lists(100_000) })],
    ['a condition of 100,000 levels', () => when(nest(100_000, ($not) => ({ $not }), {}))],
    ['a circular condition', () => when(circular)],
  ])('%s names the limit, and survives an update', (_, make) => {
    const { client, backend } = open({ deep: make(), good: 1 });
    const error = { value: 0, errorCode: 'PARSE_ERROR', errorMessage: expect.stringContaining('64') };
    expect(client.getFeature('deep', 0)).toMatchObject(error);
    backend.update({ deep: make(), good: 2 });
    expect(client.getFeature('deep', 0)).toMatchObject(error);
    expect(client.getValue('good', 0)).toBe(2);
  });

  test('a saved group above the limit matches nobody', () => {
    const savedGroups = { deep: { type: 'condition', condition: nest(66, ($not) => ({ $not }), {}) } };
    const features = { flag: when({ $savedGroup: { id: 'deep' } }) };
    expect(open({ features, savedGroups }).client.isOn('flag')).toBe(false);
  });
});

describe('an update', () => {
  const copy = (value) => JSON.parse(JSON.stringify(value));
  const payload = {
    features: {
      plain: { defaultValue: true },
      child: needs('plain'),
      grandchild: needs('child'),
      listed: when({ id: { $inGroup: 'staff' } }),
      grouped: when({ $savedGroup: { id: 'outer' } }),
      bandit: { rules: [{ contextualBanditRef: 'weights', contextualVariations: [1, 2] }] },
    },
    savedGroups: { staff: ['u1'], outer: { type: 'condition', condition: { id: { $inGroup: 'staff' } } } },
    contextualBandits: { weights: { contexts: [{ leafId: 0, weights: [1, 0] }] } },
  };

  test.each([
    ['nothing', () => {}, []],
    ['a parent', ({ features }) => (features.plain.defaultValue = false), ['plain', 'child', 'grandchild']],
    ['a saved group', ({ savedGroups }) => savedGroups.staff.pop(), ['listed', 'grouped']],
    ['a bandit', (next) => next.contextualBandits.weights.contexts[0].weights.reverse(), ['bandit']],
  ])('that changes %s reaches exactly the flags that depend on it', (_, change, expected) => {
    const { client, backend } = open(payload, { id: 'u1' });
    const changed = [];
    client.on('change', (keys) => changed.push(...keys));
    // What was compiled two versions ago still knows what it refers to.
    backend.update(copy(payload));
    const next = copy(payload);
    change(next);
    backend.update(next);
    expect(changed).toEqual(expected);
  });

  test('evaluates no unchanged flag again', () => {
    const { flag, evaluations } = counted();
    const { client, backend } = open({ flag, other: 1 }, { id: 'u1' });
    const feature = client.getFeature('flag');
    backend.update({ flag: { ...flag }, other: 2 });
    expect(client.getFeature('flag')).toBe(feature);
    expect(evaluations()).toBe(1);
  });

  test('compiles no unchanged flag again, and none that is not read', () => {
    const compile = jest.fn(() => 'trial');
    const flag = { rules: [Object.defineProperty({ variations: [1, 2] }, 'key', { get: compile })] };
    const { client, backend } = open({ flag, other: 1 }, { id: 'u1' });
    expect(compile).not.toHaveBeenCalled();
    client.isOn('flag');
    backend.update({ flag, other: 2 });
    void client.setContext({ id: 'u2' });
    expect(client.getFeature('flag').experimentResult.hashValue).toBe('u2');
    expect(compile).toHaveBeenCalledTimes(1);
  });
});
