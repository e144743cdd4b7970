import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { localFlags } from 'halyard-flags';
import { createFlags } from 'halyard-flags/next';
import { listen } from '../../../test-support/listen';
import { createApp, experiment, ID_COOKIE, requestFor } from './app';

const newResponse = () => new ServerResponse(new IncomingMessage(new Socket()));

test('a Pages Router request has one id, and its response gets that and the assignment once', async () => {
  const { getFlags } = createApp({ hero: experiment('a', 'b') }, { stickyBuckets: true });
  const server = await listen(async (req, res) => {
    res.setHeader('set-cookie', 'own=1');
    const readers = await Promise.all([getFlags({ req, res }), getFlags({ req, res })]);
    readers[1].getValue('hero', '');
    res.end(JSON.stringify(readers.map(({ context }) => context.id)));
  });
  const response = await fetch(server.url, { headers: { 'x-forwarded-proto': 'https' } });
  const [id, again] = await response.json().finally(server.close);
  expect(again).toBe(id);
  expect(response.headers.getSetCookie()).toEqual([
    'own=1',
    expect.stringMatching(`^${ID_COOKIE}=${id};.*Secure`),
    expect.stringContaining('hero__0'),
  ]);
});

test("a user's second browser gets the assignment too, though their exposure has fired", async () => {
  const { getFlags } = createApp(
    { hero: experiment('a', 'b') },
    { context: () => ({ id: 'ann' }), stickyBuckets: true },
  );
  async function visit() {
    const res = newResponse();
    (await getFlags({ req: { url: '/', headers: {} }, res })).getValue('hero', '');
    return res.getHeader('set-cookie');
  }
  const first = await visit();
  expect(first).toEqual([expect.stringContaining('hero__0')]);
  expect(await visit()).toEqual(first);
});

test.each([
  ['public, s-maxage=600', 'private'],
  ['no-cache, no-store', 'private, no-cache, no-store'],
])('a Pages Router response is private when Next.js later adds "%s"', async (added, expected) => {
  const { getFlags } = createApp({});
  const server = await listen(async (req, res) => {
    await getFlags({ req, res });
    // Next.js adds its own header only where there is none.
    if (!res.hasHeader('cache-control')) res.setHeader('cache-control', added);
    res.end();
  });
  const { headers } = await fetch(server.url).finally(server.close);
  expect(headers.get('cache-control')).toBe(expected);
});

test('two set-ups without names serve their own flags', async () => {
  const apps = ['first', 'second'].map((shop) => createFlags({ backend: localFlags({ shop }) }));
  const request = requestFor('/');
  const readers = await Promise.all(apps.map(({ getFlags }) => getFlags(request)));
  expect(readers.map((flags) => flags.getValue('shop', ''))).toEqual(['first', 'second']);
});

test.each([
  [{ host: 'shop.test' }, '/a?b', 'http://shop.test/a?b'],
  [{ host: 'shop.test' }, '//other.test/a', 'http://shop.test//other.test/a'],
  [{ host: 'no host', ':path': '/' }, '/a', 'http://localhost/a'],
])('`context` gets the address of a request with %j and %s', async (headers, url, expected) => {
  const { getFlags } = createApp({}, { context: ({ request }) => ({ url: request.url }) });
  const flags = await getFlags({ req: { url, headers }, res: newResponse() });
  expect(flags.context.url).toBe(expected);
});

test("a plain `Request` reaches `context` with Next.js's cookies", async () => {
  const { getFlags } = createApp({}, { context: ({ request }) => ({ id: request.cookies.get('user')?.value }) });
  const flags = await getFlags(new Request('https://shop.test', { headers: { cookie: 'user=ann' } }));
  expect(flags.context).toEqual({ id: 'ann' });
});

test('the address forces a variation only in an app that opts in', async () => {
  const values = (options: object) =>
    Promise.all(
      [0, 1].map(async (index) => {
        const flags = await createApp({ hero: experiment('a', 'b') }, options).getFlags(
          requestFor(`/?hero=${index}`, 'u1'),
        );
        return flags.peek('hero').value;
      }),
    );
  expect(new Set(await values({})).size).toBe(1);
  expect(await values({ experiments: { forceByQuery: true } })).toEqual(['a', 'b']);
});

test('mistakes are named', () => {
  const backend = localFlags({});
  expect(() => createFlags({} as never)).toThrow('`backend` must be a backend');
  expect(() => createFlags({ backend, context: { id: 'u1' } as never })).toThrow('`context` must be a function');
  expect(() => createFlags({ backend }).getFlags({ id: 'u1' } as never)).toThrow('`getFlags` takes nothing');
});
