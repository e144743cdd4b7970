import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { growthbook, hashSecureAttribute } from 'halyard-flags/growthbook';
import { faults } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { decrypt } from '../../src/growthbook/decrypt';
import { mapStorage, pause, scenarios } from '../contract/harness';
import { featuresEvent, localAdapter, OFFERS_STREAM } from './adapters';
import { encrypt, KEY } from './encrypt';

const scenario = scenarios(localAdapter, test);

const secretPayload = (force: string) => ({
  features: {},
  encryptedFeatures: encrypt({ launch: { rules: [{ condition: { id: { $inGroup: 'staff' } }, force }] } }),
  encryptedSavedGroups: encrypt({ staff: ['ann'] }),
});
const serve = (body: unknown) => faults.reply({ headers: OFFERS_STREAM, body });
const backendAt = (apiHost: string, decryptionKey?: string) => growthbook({ apiHost, clientKey: 'k', decryptionKey });

afterEach(() => jest.restoreAllMocks());

/** Holds back the next decryption until the returned function is called. */
function delayDecryption() {
  const real = crypto.subtle.decrypt.bind(crypto.subtle);
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  jest.spyOn(crypto.subtle, 'decrypt').mockImplementationOnce((...parts) => released.then(() => real(...parts)));
  return release;
}

scenario('decrypts flags and saved groups, and caches them encrypted', async ({ connect, ready, server }) => {
  const options = { backend: backendAt(server.url, KEY), storage: mapStorage() };
  server.fault = serve(secretPayload('moon café'));
  expect((await ready(options)).getValue('launch', '')).toBe('moon café');
  expect(options.storage.dump()).not.toMatch(/launch|moon|staff/);

  server.fault = faults.hang;
  const returning = connect(options);
  expect(returning.status).toBe('initializing');
  expect([await returning.ready(), returning.getValue('launch', '')]).toEqual(['stale', 'moon café']);
});

scenario('lets no slow decryption undo a later payload', async ({ connect, ready, server }) => {
  const options = { backend: backendAt(server.url, KEY), storage: mapStorage() };
  server.fault = serve(secretPayload('cached'));
  await (await ready(options)).close();
  await until(() => server.streams.size === 0);

  const releaseCache = delayDecryption();
  server.fault = serve(secretPayload('fetched'));
  const client = connect(options);
  await until(() => client.getValue('launch', '') === 'fetched' && server.streams.size === 1);
  const releasePush = delayDecryption();
  server.fault = serve(secretPayload('second'));
  server.write(featuresEvent(secretPayload('first')) + featuresEvent(secretPayload('second')));
  await until(() => client.getValue('launch', '') === 'second');
  releaseCache();
  releasePush();
  await pause(50);
  expect([client.status, client.getValue('launch', '')]).toEqual(['ready', 'second']);
});

for (const [problem, key, payload, message] of [
  ['a wrong key', Buffer.alloc(16).toString('base64'), {}, /wrong decryptionKey/],
  ['a key that is no base64', '%', {}, /wrong decryptionKey/],
  ['no key', undefined, {}, /cannot decrypt: no decryptionKey/],
  ['a damaged field', KEY, { encryptedSavedGroups: 'x.y' }, /damaged/],
] as const) {
  scenario(`says so at once on ${problem}, and stores nothing`, async ({ connect, server }) => {
    server.fault = serve({ ...secretPayload('moon'), ...payload });
    const storage = mapStorage();
    const client = connect({ backend: backendAt(server.url, key), storage, timeout: Infinity });
    expect([await client.ready(), client.error?.message]).toEqual(['error', expect.stringMatching(message)]);
    expect(storage.items.size).toBe(0);
  });
}

const CASES = '../shared/conformance/growthbook-cases.json';
if (existsSync(CASES)) {
  const cases: [string, string, string, string | null][] = JSON.parse(readFileSync(CASES, 'utf8')).decrypt;
  test.each(cases)("GrowthBook's case: %s", async (_, encrypted, key, expected) => {
    expect(await decrypt(encrypted, key).catch(() => null)).toBe(expected);
  });
} else test.skip(`GrowthBook's decryption cases need ${CASES}`, () => {});

test('secure attributes are hashed after their salt, each for itself', async () => {
  const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');
  expect(await hashSecureAttribute('Änn ', 'salt')).toBe(sha256('saltÄnn '));
  expect(await hashSecureAttribute(['a', ''], 'salt')).toEqual([sha256('salta'), sha256('salt')]);
  await expect(hashSecureAttribute(undefined as never, 'salt')).rejects.toThrow('needs a string');
});
