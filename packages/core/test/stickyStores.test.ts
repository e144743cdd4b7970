import { BrowserCookieStickyBucketService } from '@growthbook/growthbook';
import fc from 'fast-check';
import { cookieStore, createClient, localFlags, runExperiment } from 'halyard-flags';
import { deferred, experimentFlag, memoryStorage, observed, quietLogger } from './helpers';

const documentWith = (assignments, attributeValue = 'u1', attributeName = 'id') => ({
  attributeName,
  attributeValue,
  assignments,
});
const never = () => new Promise(() => {});
const pass = (milliseconds = 0) => jest.advanceTimersByTimeAsync(milliseconds);

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

function asyncStore(...initial) {
  const documents = new Map(initial.map((saved) => [`${saved.attributeName} ${saved.attributeValue}`, saved]));
  return {
    documents,
    getAssignments: jest.fn(async (name, value) => documents.get(`${name} ${value}`)),
    saveAssignments: jest.fn(
      async (saved) => void documents.set(`${saved.attributeName} ${saved.attributeValue}`, saved),
    ),
  };
}

/** A client whose rules hash everybody into `a`. */
const visit = (stickyBuckets, rule = {}, options = {}) =>
  observed({ backend: localFlags({ exp: experimentFlag(0, rule) }), stickyBuckets, timeout: 1000, ...options });

describe('a unit that the store has in another arm', () => {
  const stored = documentWith({ exp__0: '1' });

  test('is not counted in the arm that it saw while the store was slow', async () => {
    const answer = deferred();
    const store = { getAssignments: () => answer.promise, saveAssignments: jest.fn() };
    const { client, exposures } = visit(store);
    await pass(1000);
    expect(client.getValue('exp', '')).toBe('a');
    answer.resolve(stored);
    await pass();
    expect([client.getValue('exp', ''), exposures, store.saveAssignments.mock.calls]).toEqual(['b', ['exp:u1:1'], []]);
  });

  test.each([
    ['rejects', () => Promise.reject(new Error('down'))],
    ['throws', () => JSON.parse('down')],
  ])('is not counted in the arm that it saw while the store %s', async (_, fail) => {
    const store = asyncStore(stored);
    store.getAssignments.mockImplementationOnce(fail);
    const { client, exposures } = visit(store);
    await pass();
    expect([client.status, client.getValue('exp', ''), exposures]).toEqual(['ready', 'a', []]);
    await pass(1000);
    expect([client.getValue('exp', ''), exposures]).toEqual(['b', ['exp:u1:1']]);
  });

  test.each([
    [
      'under its fallback attribute',
      { fallbackAttribute: 'device' },
      documentWith({ exp__0: '1' }, 'd1', 'device'),
      ['exp:u1:1'],
    ],
    ['from before `minBucketVersion`', { bucketVersion: 1, minBucketVersion: 1 }, stored, []],
  ])('is not counted against an assignment %s', async (_, rule, document, expected) => {
    const answer = deferred();
    const store = asyncStore(document);
    const slow = { ...store, getAssignments: (...unit) => answer.promise.then(() => store.getAssignments(...unit)) };
    const { client, exposures } = visit(slow, rule, { context: { id: 'u1', device: 'd1' } });
    await pass(1000);
    expect(client.getValue('exp', '')).toBe('a');
    answer.resolve();
    await pass();
    client.isOn('exp');
    expect(exposures).toEqual(expected);
  });

  test("is not counted in a snapshot's arm", () => {
    const bootstrap = visit(true, {}, { storage: false }).client.dehydrate();
    const storage = memoryStorage({ 'gbStickyBuckets__id||u1': JSON.stringify(stored) });
    const { client, exposures } = observed({ bootstrap, storage, stickyBuckets: true });
    expect([client.getValue('exp', ''), exposures]).toEqual(['a', []]);
  });

  test('is not counted by the browser for a page that was made without the store', async () => {
    const reader = visit({ getAssignments: never, saveAssignments() {} }).client.forContext({ id: 'u1' });
    void reader.ready();
    await pass(1000);
    const { client, exposures } = observed({ bootstrap: reader.dehydrate() });
    expect([client.getValue('exp', ''), exposures]).toEqual(['a', []]);
  });

  test('keeps that arm in its next request, while the write is still on its way', async () => {
    const store = asyncStore();
    store.saveAssignments.mockImplementation(never);
    const backend = localFlags({ exp: experimentFlag(1) });
    const { client, exposures } = observed({ backend, stickyBuckets: store, context: {} });
    for (let request = 0; request < 2; request++) {
      const reader = client.forContext({ id: 'u1' });
      await reader.ready();
      expect(reader.getValue('exp', '')).toBe('b');
      await pass();
      backend.update({ exp: experimentFlag(0) });
    }
    expect(exposures).toEqual(['exp:u1:1']);
  });
});

describe('a call that hangs', () => {
  test('for a read is made again, and what was read meanwhile is then counted', async () => {
    const store = asyncStore();
    store.getAssignments.mockImplementationOnce(never).mockImplementationOnce(never);
    const { client, exposures } = visit(store);
    await pass(1000);
    expect([client.status, client.getValue('exp', ''), exposures]).toEqual(['stale', 'a', []]);
    await pass(1000);
    expect([client.status, exposures, [...store.documents.values()]]).toEqual([
      'ready',
      ['exp:u1:0'],
      [documentWith({ exp__0: '0' })],
    ]);
  });

  test.each(['getAssignments', 'saveAssignments'])('in the %s of a save loses no assignment', async (method) => {
    const store = asyncStore();
    const { client } = visit(store);
    await pass();
    store[method].mockImplementationOnce(never);
    client.isOn('exp');
    await pass(1000);
    expect([[...store.documents.values()], jest.getTimerCount()]).toEqual([[documentWith({ exp__0: '0' })], 0]);
  });

  test('is made three times for a request, and by a running client until it closes', async () => {
    const store = { getAssignments: jest.fn(never), saveAssignments() {} };
    const { client, logger } = visit(store, {}, { context: {} });
    void client.forContext({ id: 'u1' }).ready();
    await pass(600_000);
    expect([store.getAssignments.mock.calls.splice(0).length, jest.getTimerCount()]).toEqual([3, 0]);
    expect(logger.error.mock.calls).toEqual([
      ['[halyard]', new Error('The sticky bucket store has not answered 3 tries.')],
    ]);

    void client.setContext({ id: 'u1' });
    await pass(600_000);
    expect(store.getAssignments.mock.calls.splice(0).length).toBeGreaterThan(20);
    await client.close();
    await pass(600_000);
    expect([store.getAssignments.mock.calls.length, jest.getTimerCount()]).toEqual([0, 0]);
  });
});

test("a variation that was gone from one storage does not replace another storage's", () => {
  const key = 'gbStickyBuckets__id||u1';
  const [first, second] = ['gone', '1'].map((variation) =>
    memoryStorage({ [key]: JSON.stringify(documentWith({ exp__0: variation })) }),
  );
  const { client } = visit(true, {}, { storage: first });
  client.isOn('exp');
  client.setStorage(second);
  expect([first, second].map((storage) => JSON.parse(storage.getItem(key)).assignments.exp__0)).toEqual(['0', '1']);
});

describe('an assignment that the visitor can edit', () => {
  const text = JSON.stringify(documentWith({ exp__0: '1' }));
  const cookies = `gbStickyBuckets__id||u1=${text}`;
  const flagsWith = (rule) => ({
    features: {
      exp: experimentFlag(0, rule),
      isStaff: { defaultValue: false, rules: [{ condition: { staff: true }, force: true }] },
    },
    savedGroups: { staff: { type: 'condition', condition: { staff: true } } },
  });

  function valuesUnder(stickyBuckets, rule, context) {
    const client = createClient({ backend: localFlags(flagsWith(rule)), stickyBuckets, context: {} });
    const reader = client.forContext({ id: 'u1', ...context }, { cookies });
    const inline = runExperiment(reader, { key: 'exp', variations: ['a', 'b'], weights: [1, 0], ...rule });
    return [reader.getValue('exp', ''), inline.inExperiment ? inline.value : 'none'];
  }

  describe.each([
    ['a condition', { condition: { staff: true } }],
    ['a saved group', { condition: { $savedGroup: { id: 'staff' } } }],
    ['a prerequisite', { parentConditions: [{ id: 'isStaff', condition: { value: true } }] }],
  ])('under %s', (_, rule) => {
    test('gets nobody in', () => expect(valuesUnder(cookieStore(), rule, {})).toEqual(['none', 'none']));
    test('holds for a user who qualifies', () =>
      expect(valuesUnder(cookieStore(), rule, { staff: true })).toEqual(['b', 'b']));
  });

  test.each([{ namespace: ['pricing', 0, 0] }, { filters: [{ seed: 's', ranges: [[0, 0]] }] }])(
    'gets nobody past %j',
    (rule) => expect(valuesUnder(cookieStore(), rule, {})).toEqual(['none', 'none']),
  );

  test("is any that a store takes from the request, but none from the app's own database", () => {
    const database = { getAssignments: () => JSON.parse(text), saveAssignments() {} };
    const rule = { condition: { staff: true } };
    expect(valuesUnder({ ...database, forRequest: () => database }, rule, {})).toEqual(['none', 'none']);
    expect(valuesUnder(database, rule, {})).toEqual(['b', 'b']);
  });

  test("is one in GrowthBook's cookie service", async () => {
    const service = new BrowserCookieStickyBucketService({ jsCookie: { get: () => text, set() {}, remove() {} } });
    const { client } = visit(service, { condition: { staff: true } });
    await client.ready();
    expect(client.getValue('exp', '')).toBe('none');
    await client.updateContext({ staff: true });
    expect(client.getValue('exp', '')).toBe('b');
  });
});

test('whatever the store and the rules do, no unit is counted in two arms, and no stored arm changes', async () => {
  const unit = fc.constantFrom('u1', 'u2', 'new');
  const step = fc.oneof(
    fc.record({ do: fc.constantFrom('switch', 'request', 'read', 'read'), unit }),
    fc.record({ do: fc.constant('reweigh') }),
    fc.record({ do: fc.constant('wait'), time: fc.constantFrom(0, 100, 1000, 5000) }),
  );
  const reply = fc.constantFrom(0, 50, 2500, 'hang', 'fail');

  async function run(steps, replies, arm) {
    const initial = [
      documentWith({ exp__0: arm }, 'u1'),
      documentWith({ exp__0: arm }, 'u2'),
      documentWith({ inline__0: arm }, 'u1', 'team'),
      documentWith({ inline__0: arm }, 'u2', 'team'),
    ];
    const store = asyncStore(...initial);
    const script = [...replies];
    const unreliable =
      (method) =>
      async (...parameters) => {
        const next = script.shift() ?? 0;
        if (next === 'hang') return never();
        if (next === 'fail') throw new Error('down');
        await new Promise((resolve) => setTimeout(resolve, next));
        return store[method](...parameters);
      };
    const stickyBuckets = {
      getAssignments: unreliable('getAssignments'),
      saveAssignments: unreliable('saveAssignments'),
    };
    let winner: 0 | 1 = 0;
    const backend = localFlags({ exp: experimentFlag(winner) });
    const options = { backend, stickyBuckets, timeout: 1000, logger: quietLogger(), context: { id: 'u1', team: 'u1' } };
    const { client, exposures } = observed(options);
    function read(reader) {
      reader.isOn('exp');
      runExperiment(reader, {
        key: 'inline',
        hashAttribute: 'team',
        variations: ['a', 'b'],
        weights: [1 - winner, winner],
      });
    }

    for (const { do: action, unit, time } of steps) {
      // The new unit belongs to the client alone: two readers that assign it at the same moment need a store that locks.
      if (action === 'request' && unit !== 'new') {
        const reader = client.forContext({ id: unit, team: unit });
        void reader.ready().then(() => read(reader));
      }
      if (action === 'switch') void client.setContext({ id: unit, team: unit });
      if (action === 'read') read(client);
      if (action === 'reweigh') backend.update({ exp: experimentFlag((winner = winner ? 0 : 1)) });
      if (action === 'wait') await pass(time);
    }
    // The store recovers, and an inline experiment's first run may still be needed to load its document.
    for (let round = 0; round < 3; round++) {
      await pass(600_000);
      read(client);
    }
    await pass(600_000);
    await client.close();

    const storedArm = (exposure) => {
      const [key, id] = exposure.split(':');
      return `${key}:${id}:${store.documents.get(`${key === 'exp' ? 'id' : 'team'} ${id}`)?.assignments[`${key}__0`]}`;
    };
    expect(exposures).toEqual(exposures.map(storedArm));
    expect(exposures.filter((exposure) => exposure.includes(`:${client.context.id}:`))).toHaveLength(2);
    expect([...store.documents.values()]).toEqual(expect.arrayContaining(initial));
  }

  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { maxLength: 25, size: 'max' }),
      fc.array(reply, { maxLength: 15, size: 'max' }),
      fc.constantFrom('0', '1'),
      run,
    ),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100) },
  );
}, 600_000);

test('two flags that share an experiment count a unit in one arm, even if both were evaluated first', () => {
  const backend = localFlags({ first: experimentFlag(0), second: experimentFlag(1) });
  const { client, exposures } = observed({ backend, stickyBuckets: true, storage: memoryStorage() });
  client.peek('second');
  client.isOn('first');
  client.isOn('second');
  expect(exposures).toEqual(['exp:u1:0']);
});
