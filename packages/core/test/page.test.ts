/** @jest-environment jsdom */
import { anonymousId, cookieStore, localFlags } from 'halyard-flags';
import { experimentFlag, manualBackend, observed } from './helpers';

const KEY = 'gbStickyBuckets__id||u1';

afterEach(() => {
  jest.restoreAllMocks();
  delete window['__TEST_FEATURES__'];
  localStorage.clear();
  history.replaceState(null, '', '/');
});

test('`__TEST_FEATURES__` holds from the first read, unless overrides are off', () => {
  window['__TEST_FEATURES__'] = { off: false, zero: 0, empty: '' };
  const { client } = observed({ backend: manualBackend(), autoStart: false });
  expect([client.getValue('off', true), client.getValue('zero', 1), client.getValue('empty', 'x')]).toEqual([
    false,
    0,
    '',
  ]);
  expect(observed({ backend: localFlags({ zero: 5 }), overrides: false }).client.getValue('zero', 1)).toBe(5);
});

test.each([['{"a":2}'], [[2]], [{ a: () => 2 }]])(
  'a malformed override gives one message and is ignored (%#)',
  (value) => {
    window['__TEST_FEATURES__'] = value;
    const { client, logger } = observed({ backend: localFlags({ a: 1 }) });
    expect(client.getValue('a', 0)).toBe(1);
    expect(logger.error.mock.calls).toEqual([['[halyard]', expect.stringContaining('__TEST_FEATURES__')]]);
  },
);

test("the page's address forces a variation only with `forceByQuery`", () => {
  history.replaceState(null, '', '/?exp=1');
  const read = (experiments?) =>
    observed({ backend: localFlags({ exp: experimentFlag(0) }), experiments }).client.getValue('exp', '');
  expect([read(), read({ forceByQuery: true })]).toEqual(['a', 'b']);
});

test('a tab whose assignment was overwritten adds it back, until it is closed', async () => {
  const { client } = observed({ backend: localFlags({ exp: experimentFlag(1) }), stickyBuckets: true });
  client.isOn('exp');
  function overwrite() {
    const newValue = JSON.stringify({ attributeName: 'id', attributeValue: 'u1', assignments: { other__0: '0' } });
    localStorage.setItem(KEY, newValue);
    dispatchEvent(new StorageEvent('storage', { key: KEY, newValue }));
    return JSON.parse(localStorage.getItem(KEY)).assignments;
  }
  expect(overwrite()).toEqual({ exp__0: '1', other__0: '0' });
  await client.close();
  expect(overwrite()).toEqual({ other__0: '0' });
});

test('localStorage that throws on access changes only persistence', () => {
  jest.spyOn(window, 'localStorage', 'get').mockImplementation(() => {
    throw new Error('denied');
  });
  const { client } = observed({ backend: localFlags({ exp: experimentFlag(1) }), stickyBuckets: true });
  expect([client.getValue('exp', ''), anonymousId().length]).toEqual(['b', 32]);
});

test("the page's cookies give a server the same id and variation", () => {
  const store = cookieStore();
  const id = anonymousId({ storage: store });
  observed({ backend: localFlags({ exp: experimentFlag(1) }), stickyBuckets: store, context: { id } }).client.isOn(
    'exp',
  );
  const request = { cookies: document.cookie };
  const { client } = observed({ backend: localFlags({ exp: experimentFlag(0) }), stickyBuckets: store });
  const context = { id: anonymousId({ storage: store.forRequest(request) }) };
  expect([context.id, client.forContext(context, request).getValue('exp', '')]).toEqual([id, 'b']);
});

test.each([
  ['pushState', () => history.pushState(null, '', '/?exp=1')],
  ['replaceState', () => history.replaceState(null, '', '/?exp=1')],
])('a read right after %s follows the new address, and a subscriber hears of it', async (_, navigate) => {
  const { client } = observed({
    backend: localFlags({ exp: experimentFlag(0) }),
    experiments: { forceByQuery: true },
    autoStart: false,
  });
  const heard = new Promise((resolve) => client.subscribe('exp', ({ value }) => resolve(value)));
  expect(client.getValue('exp', '')).toBe('a');
  navigate();
  expect([client.getValue('exp', ''), await heard]).toEqual(['b', 'b']);
});

test.each(['from the start', 'later'])('without storage %s, no cookie is written until consent', (when) => {
  const id = `visitor${when.length}`;
  const backend = localFlags({ exp: experimentFlag(1) });
  const { client } = observed({ backend, context: { id }, stickyBuckets: cookieStore(), storage: when === 'later' });
  if (when === 'later') client.setStorage(false);
  client.isOn('exp');
  expect(cookieStore().getAssignments('id', id)).toBeNull();
  client.setStorage(true);
  expect(cookieStore().getAssignments('id', id)).toMatchObject({ assignments: { exp__0: '1' } });
});

describe.each(['false', 'true', ''])('an option given as the text %j', (text) => {
  const backend = localFlags({ exp: experimentFlag(0) });

  test.each([
    ['overrides', { overrides: text }],
    ['stickyBuckets', { stickyBuckets: text, overrides: false }],
    ['storage', { storage: text, stickyBuckets: cookieStore(), overrides: false }],
    ['forceByQuery', { experiments: { forceByQuery: text }, overrides: false }],
    ['qaMode', { experiments: { qaMode: text }, overrides: false }],
  ])('leaves `%s` off, and is logged', (name, options) => {
    window['__TEST_FEATURES__'] = { exp: 'overridden' };
    history.replaceState(null, '', '/?exp=1');
    const cookies = document.cookie;
    const { client, logger } = observed({ backend, ...options });
    expect([client.getValue('exp', ''), localStorage.length, document.cookie]).toEqual(['a', 0, cookies]);
    expect(logger.error.mock.calls).toEqual([['[halyard]', expect.stringContaining(`\`${name}\` is off`)]]);
  });

  test('is no consent to `setStorage`', () => {
    const cookies = document.cookie;
    const { client } = observed({ backend, storage: false, stickyBuckets: cookieStore() });
    client.isOn('exp');
    client.setStorage(text as never);
    expect(document.cookie).toBe(cookies);
  });
});

test('an edited cookie gets past no condition in the page either', () => {
  const edited = { attributeName: 'id', attributeValue: 'editor', assignments: { exp__0: '1' } };
  document.cookie = `gbStickyBuckets__id||editor=${JSON.stringify(edited)}`;
  const backend = localFlags({ exp: experimentFlag(0, { condition: { plan: 'pro' } }) });
  const { client } = observed({ backend, stickyBuckets: cookieStore(), context: { id: 'editor' } });
  expect(client.getValue('exp', '')).toBe('none');
  void client.updateContext({ plan: 'pro' });
  expect(client.getValue('exp', '')).toBe('b');
});
