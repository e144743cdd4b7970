import { cookieStore, createClient, localFlags, runExperiment } from 'halyard-flags';
import { until } from '../../../test-support/until';
import { deferred, experimentFlag, manualBackend, memoryStorage, observed } from './helpers';

const KEY = 'gbStickyBuckets__id||u1';
const documentWith = (assignments, attributeValue = 'u1') => ({ attributeName: 'id', attributeValue, assignments });
const experiments = (count: number, winner: 0 | 1) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`flag${n}`, experimentFlag(winner, { key: `checkout-trial-${n}` })]),
  );
const readAll = (reader) => reader.keys().map((key) => reader.getValue(key, ''));
const snapshotFor = (id, flag = experimentFlag(0)) =>
  createClient({ backend: localFlags({ exp: flag }), context: { id }, stickyBuckets: true }).dehydrate();
const idle = () => new Promise(setImmediate);

function asyncStore(initial = {}) {
  const documents = new Map(Object.entries(initial));
  return {
    documents,
    getAssignments: jest.fn(async (_name, value) => documents.get(value)),
    saveAssignments: jest.fn(async (saved) => void documents.set(saved.attributeValue, saved)),
  };
}

describe('an experiment', () => {
  test.each([{ phase: '2' }, { bucketVersion: 2 }])('exposes again, once, with %j', (next) => {
    const backend = localFlags({ exp: experimentFlag(1) });
    const { client, exposures } = observed({ backend });
    for (const rule of [{}, next, {}, next]) {
      backend.update({ exp: experimentFlag(1, rule) });
      client.isOn('exp');
    }
    expect(exposures).toEqual(['exp:u1:1', 'exp:u1:1']);
  });

  test('is the same in a snapshot and in the rules that follow it', () => {
    const flag = experimentFlag(0, { phase: '2', bucketVersion: 3 });
    const backend = manualBackend();
    const { client, exposures } = observed({ backend, bootstrap: snapshotFor('u1', flag) });
    client.isOn('exp');
    backend.answer({ exp: flag });
    client.isOn('exp');
    expect(exposures).toEqual(['exp:u1:0']);
  });
});

describe("a snapshot's effects", () => {
  test.each([
    [{ id: 'u1' }, 1],
    [{ id: 'u1', plan: 'pro' }, 1],
    [{ targetingKey: 'u1' }, 1],
    [{ role: 'u1' }, 0],
    [undefined, 1],
    [{ id: 'u2' }, 0],
    [{ id: 'u2', manager: 'u1' }, 0],
    [{ device: 'd1' }, 0],
  ])('for u1 happen under the context %j %d times', (context, count) => {
    const storage = memoryStorage();
    const { client, exposures } = observed({ bootstrap: snapshotFor('u1'), context, storage, stickyBuckets: true });
    expect([client.getValue('exp', ''), exposures.length, storage.items.size]).toEqual(['a', count, count]);
  });

  test.each([
    ['u1', ['exp:u1:0']],
    ['u2', []],
  ])('wait for a promised context, which turns out to be %s', async (id, expected) => {
    const { client, exposures } = observed({ bootstrap: snapshotFor('u1'), context: Promise.resolve({ id }) });
    client.isOn('exp');
    expect(exposures).toEqual([]);
    await client.ready({ fresh: true });
    expect(exposures).toEqual(expected);
  });

  test('never replace an assignment in storage, not on consent either', () => {
    const stored = JSON.stringify(documentWith({ exp__0: '1' }));
    for (const consented of [true, false]) {
      const [storage, backend] = [memoryStorage({ [KEY]: stored }), manualBackend()];
      const options = { backend, bootstrap: snapshotFor('u1'), storage: consented && storage, stickyBuckets: true };
      const { client } = observed(options);
      client.isOn('exp');
      client.setStorage(storage);
      backend.answer({ exp: experimentFlag(0) });
      expect([client.getValue('exp', ''), storage.getItem(KEY)]).toEqual(['b', stored]);
    }
  });

  test('never replace an assignment in an async store', async () => {
    const [store, backend] = [asyncStore({ u1: documentWith({ exp__0: '1' }) }), manualBackend()];
    const { client } = observed({ backend, bootstrap: snapshotFor('u1'), stickyBuckets: store });
    client.isOn('exp');
    await idle();
    backend.answer({ exp: experimentFlag(0) });
    expect(client.getValue('exp', '')).toBe('b');
    await idle();
    expect(store.saveAssignments).not.toHaveBeenCalled();
  });
});

test('a stored variation that the experiment no longer has is replaced', () => {
  const storage = memoryStorage({ [KEY]: JSON.stringify(documentWith({ exp__0: 'gone' })) });
  observed({ backend: localFlags({ exp: experimentFlag(1) }), storage, stickyBuckets: true }).client.isOn('exp');
  expect(JSON.parse(storage.getItem(KEY)).assignments).toEqual({ exp__0: '1' });
});

describe('with an async store', () => {
  const inline = { key: 'inline', variations: ['a', 'b'], weights: [1, 0] };

  test("a ready reader's inline experiment has the stored variation, and fires", async () => {
    const store = asyncStore({ u2: documentWith({ inline__0: '1' }, 'u2') });
    const { client, exposures } = observed({ backend: localFlags({}), stickyBuckets: store });
    const reader = client.forContext({ id: 'u2' });
    await reader.ready({ fresh: true });
    expect([runExperiment(reader, inline).value, exposures]).toEqual(['b', ['inline:u2:1']]);
  });

  test('flags without experiments do not wait for it, but a reader and `fresh` do', async () => {
    const stickyBuckets = asyncStore({ u1: documentWith({ inline__0: '1' }) });
    const { client } = observed({ backend: localFlags({ a: true }), stickyBuckets });
    const reader = client.forContext({ id: 'u1' });
    expect([client.status, client.isOn('a'), reader.isOn('a')]).toEqual(['ready', true, true]);
    const values = [
      reader.ready().then(() => runExperiment(reader, inline).value),
      client.ready({ fresh: true }).then(() => runExperiment(client, inline).value),
    ];
    expect(await Promise.all(values)).toEqual(['b', 'b']);
  });

  test('an inline experiment on a new attribute holds up no flag, and is not counted against its document', async () => {
    const team = deferred();
    const store = asyncStore();
    store.getAssignments.mockImplementation(async (name) => (name === 'team' ? team.promise : undefined));
    const { client, exposures } = observed({ backend: localFlags({ exp: experimentFlag(1) }), stickyBuckets: store });
    const onTeam = { ...inline, hashAttribute: 'team' };
    const first = client.forContext({ id: 'u2', team: 't1' });
    await first.ready({ fresh: true });
    runExperiment(first, onTeam);
    first.isOn('exp');
    expect(exposures).toEqual(['exp:u2:1']);
    team.resolve({ assignments: { inline__0: '1' } });
    await idle();
    expect(exposures).toEqual(['exp:u2:1']);

    const next = client.forContext({ id: 'u3', team: 't1' });
    await next.ready();
    expect([runExperiment(next, onTeam).value, exposures]).toEqual(['b', ['exp:u2:1', 'inline:t1:1']]);
    await idle();
    expect(store.saveAssignments.mock.calls.map(([saved]) => saved.attributeName)).toEqual(['id']);
  });

  test('what is read while it hangs fires when it answers, for the user who read it', async () => {
    const [store, answer] = [asyncStore(), deferred()];
    store.getAssignments.mockImplementationOnce(() => answer.promise);
    const backend = localFlags({ exp: experimentFlag(1) });
    const { client, exposures } = observed({ backend, stickyBuckets: store, timeout: 0 });
    await client.ready();
    client.isOn('exp');
    await client.setContext({ id: 'u2' });
    expect(exposures).toEqual([]);
    answer.resolve(null);
    await until(() => expect(store.documents.get('u1')).toEqual(documentWith({ exp__0: '1' })));
    expect(exposures).toEqual(['exp:u1:1']);
  });

  test('50 experiments cost two reads and a write, and then one read', async () => {
    const store = asyncStore();
    const { client } = observed({ backend: localFlags(experiments(50, 1)), stickyBuckets: store, context: {} });
    const calls = [];
    for (let visit = 0; visit < 2; visit++) {
      const reader = client.forContext({ id: 'u1' });
      await reader.ready();
      readAll(reader);
      await idle();
      calls.push([store.getAssignments, store.saveAssignments].map(({ mock }) => mock.calls.splice(0).length));
    }
    expect(calls).toEqual([
      [2, 1],
      [1, 0],
    ]);
    expect(Object.keys(store.documents.get('u1').assignments)).toHaveLength(50);
  });
});

test('past a few hundred, assignments cost a sync store nothing each', async () => {
  async function bytesFor(count: number) {
    const storage = memoryStorage();
    const [read, write] = [jest.spyOn(storage, 'getItem'), jest.spyOn(storage, 'setItem')];
    readAll(observed({ backend: localFlags(experiments(count, 1)), storage, stickyBuckets: true }).client);
    await idle();
    const texts = [...read.mock.results.map(({ value }) => value), ...write.mock.calls.map(([, text]) => text)];
    expect(Object.keys(JSON.parse(storage.getItem(KEY)).assignments)).toHaveLength(count);
    return texts.join('').length;
  }
  expect(await bytesFor(2000)).toBeLessThan(2 * (await bytesFor(1000)));
});

describe('30 new assignments in one request', () => {
  const id = '5f0c1d9e8b7a4c3d2e1f00a1b2c3d4e5';
  const serve = (flags, jar: Map<string, string>, headers: string[]) =>
    createClient({ backend: localFlags(flags), stickyBuckets: cookieStore() }).forContext(
      { id },
      { url: 'https://shop.test/', cookies: [...jar.values()].join('; '), setCookie: (header) => headers.push(header) },
    );
  function keep(jar: Map<string, string>, headers: string[]) {
    for (const header of headers) {
      if (header.includes('Max-Age=0')) jar.delete(header.split('=')[0]);
      else jar.set(header.split('=')[0], header.split(';')[0]);
    }
    return jar;
  }

  test.each([
    ['is sent at once', (reader) => void readAll(reader)],
    ['is sent later', (reader) => (readAll(reader), idle())],
    [
      'waits between reads',
      (reader) => reader.keys().reduce((last, key) => last.then(() => reader.isOn(key)).then(idle), idle()),
    ],
  ])('take under 8 kB of headers and are all kept, when the response %s', async (_, handle) => {
    const headers = [];
    const handled = handle(serve(experiments(30, 1), new Map(), headers));
    const sent = handled ? await handled.then(() => headers) : [...headers];
    expect(sent.join('set-cookie: \r\n').length).toBeLessThan(8000);
    const [jar, again] = [keep(new Map(), sent), []];
    expect([readAll(serve(experiments(30, 0), jar, again)), again]).toEqual([Array(30).fill('b'), []]);

    readAll(serve(experiments(31, 0), jar, again));
    expect(again).toHaveLength(1);
    expect(readAll(serve(experiments(30, 0), keep(jar, again), []))).toEqual(Array(30).fill('b'));
  });
});
