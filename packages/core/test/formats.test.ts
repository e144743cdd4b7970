import { anonymousId, cookieOverrides, cookieStore, localFlags } from 'halyard-flags';
import cookies from './fixtures/cookies.v1.json';
import stickyCookies from './fixtures/cookies.v2.json';
import countedSnapshot from './fixtures/snapshot-counted.v1.json';
import overflowCookies from './fixtures/overflow-cookies.v1.json';
import typedSnapshot from './fixtures/snapshot-typed.v1.json';
import snapshot from './fixtures/snapshot.v1.json';
import stored from './fixtures/storage.v1.json';
import { experimentFlag, manualBackend, memoryStorage, observed } from './helpers';

// Visitors keep what a release has stored, so these files never change: a new format gets new ones.

const ANONYMOUS_ID = '5f0c1d9e8b7a4c3d2e1f00a1b2c3d4e5';
const backend = localFlags({ exp: experimentFlag(0), theme: 'dark' });

test('storage of version 1 gives its assignment and its anonymous id', () => {
  const storage = memoryStorage(stored);
  const { client } = observed({ backend, storage, stickyBuckets: true });
  expect([client.getValue('exp', ''), anonymousId({ storage })]).toEqual(['b', ANONYMOUS_ID]);
  expect(Object.fromEntries(storage.items)).toEqual(stored);
});

test('cookies of version 1 give their assignment, anonymous id and overrides', () => {
  const request = { cookies: Object.values(cookies).join('; '), setCookie: jest.fn() };
  const { client } = observed({ backend, stickyBuckets: cookieStore(), overrides: cookieOverrides });
  const reader = client.forContext({ id: 'u1' }, request);
  expect([reader.getValue('exp', ''), reader.getValue('theme', '')]).toEqual(['b', 'blue']);
  expect(anonymousId({ storage: cookieStore().forRequest(request) })).toBe(ANONYMOUS_ID);
  expect(request.setCookie).not.toHaveBeenCalled();
});

test('overflow cookies of version 1 give their assignments, with those of the document', () => {
  const flags = { ...Array.from({ length: 12 }, (_, index) => experimentFlag(0, { key: `e${index}` })) };
  const { client } = observed({ backend: localFlags(flags), stickyBuckets: cookieStore() });
  const reader = client.forContext({ id: 'u1' }, { cookies: overflowCookies.join('; ') });
  expect(reader.keys().map((key) => reader.getValue(key, ''))).toEqual(Array(12).fill('b'));
});

test('sticky cookies of version 2 give their assignments', () => {
  const store = cookieStore().forRequest({ cookies: stickyCookies.join('; ') });
  expect(store.getAssignments('id', 'u1')).toEqual({
    attributeName: 'id',
    attributeValue: 'u1',
    assignments: { exp__0: '1', 'new --banner.1__2': 'b' },
  });
});

test('a snapshot of version 1 gives its values, errors, exposure and assignment', () => {
  const storage = memoryStorage();
  const { client, exposures } = observed({ bootstrap: snapshot, storage, stickyBuckets: true });
  expect([client.status, client.getValue('theme', ''), client.getValue('exp', '')]).toEqual(['ready', 'dark', 'b']);
  expect([client.getFeature('broken').errorCode, exposures]).toEqual(['PARSE_ERROR', ['exp:u1:1']]);
  expect(stored).toMatchObject(Object.fromEntries(storage.items));
  expect(storage.items.size).toBe(1);
});

test('a snapshot of version 1 with chosen keys answers by type, and leaves other flags to the backend', async () => {
  const { client } = observed({ backend: manualBackend(), bootstrap: typedSnapshot });
  expect([client.getValue('theme', false), client.getValue('theme', '')]).toEqual([true, 'dark']);
  expect(client.getFeature('other').errorCode).toBe('PROVIDER_NOT_READY');
  await client.close();
});

test('a snapshot of version 1 says which exposures the server has counted', () => {
  const { client, exposures } = observed({ bootstrap: countedSnapshot });
  expect([client.getValue('counted', ''), client.getValue('left', ''), exposures]).toEqual(['a', 'a', ['left:u1:0']]);
});

test('a snapshot of a later version is logged and ignored', () => {
  const { client, logger } = observed({ backend, bootstrap: { ...snapshot, version: 2 } });
  expect([client.getValue('exp', ''), logger.error.mock.calls.length]).toEqual(['a', 1]);
});
