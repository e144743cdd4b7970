import { cookieOverrides, localFlags } from 'halyard-flags';
import { createFlagServer } from 'halyard-flags/server';
import { cookiesOf, get, serve } from './support';

describe('the anonymous id', () => {
  test('is one for a request, new for each visitor, and kept by its cookie', async () => {
    const { server } = serve();
    const request = get();
    const [first, second, other] = await Promise.all([request, request, get()].map((one) => server.forRequest(one)));
    expect(second).toBe(first);
    expect(first.context).toEqual({ id: server.identify(request).anonymousId });
    expect(other.anonymousId).not.toBe(first.anonymousId);
    expect(first.setCookies()).toEqual([expect.stringMatching(/anonymous-id=\w{32};.*Secure/)]);

    const back = await server.forRequest(get('/', cookiesOf(first.setCookies())));
    expect([back.anonymousId, back.setCookies()]).toEqual([first.anonymousId, first.setCookies()]);
  });

  test('is one for the copies of a request in a scope', async () => {
    const { server } = serve();
    const scope = {};
    expect(await server.forRequest(get(), { scope })).toBe(await server.forRequest(get(), { scope }));
  });

  test('is one for copies made in a handler, even one that asks after the response', async () => {
    const { server } = serve();
    let late;
    const response = await server.handle(get(), async (request) => {
      late = request.clone();
      const [one, two] = await Promise.all([request.clone(), request.clone()].map((copy) => server.forRequest(copy)));
      expect(one).toBe(two);
      return new Response(one.anonymousId);
    });
    const id = await response.text();
    expect(response.headers.getSetCookie()).toEqual([expect.stringContaining(id)]);
    expect((await server.forRequest(late)).anonymousId).toBe(id);
  });

  test('reaches a handler whose request has immutable headers', async () => {
    const { server } = serve();
    const frozen = get();
    jest.spyOn(frozen.headers, 'set').mockImplementation(() => {
      throw new TypeError('immutable');
    });
    const response = await server.handle(frozen, async (request) => {
      return new Response((await server.forRequest(request.clone())).anonymousId);
    });
    expect(response.headers.get('set-cookie')).toContain(await response.text());
  });

  test('is handed on by middleware, which loads no flags', async () => {
    const connect = jest.fn();
    const { cookies, anonymousId, setCookies } = serve({ backend: { connect } }).server.identify(get('/', 'cart=a=='));
    expect(connect).not.toHaveBeenCalled();
    expect(cookies).toMatch(/^cart=a==; /);
    expect(cookies).toBe(`cart=a==; ${cookiesOf(setCookies())}`);
    const downstream = await serve().server.forRequest(get('/', cookies));
    expect(downstream.anonymousId).toBe(anonymousId);
  });
});

describe('two servers on one request', () => {
  const headers = { 'cache-control': 'public, s-maxage=600' };

  test.each([0, 1])('both know its copies: server %i makes the response private', async (index) => {
    const servers = [serve().server, serve().server];
    const request = get();
    const page = async () => new Response((await servers[index].forRequest(request.clone())).anonymousId, { headers });
    const response = await servers[0].middleware({ request }, () => servers[1].middleware({ request }, page));
    expect(response.headers.get('cache-control')).toBe('private');
    expect(response.headers.getSetCookie()).toEqual([expect.stringContaining(await response.text())]);
  });

  test('give a new visitor one id, which is stored', async () => {
    const [outer, inner] = [serve().server, serve().server];
    const page = async (request) =>
      Response.json([(await outer.forRequest(request)).anonymousId, (await inner.forRequest(request)).anonymousId]);
    const response = await outer.handle(get(), (request) => inner.handle(request.clone(), page));
    const [first, second] = await response.json();
    expect([second, response.headers.getSetCookie()]).toEqual([first, [expect.stringContaining(first)]]);
  });

  test('give one id without `handle` too, by the request or its scope', () => {
    const [one, other] = [serve().server, serve().server];
    const [request, scope] = [get(), {}];
    expect(one.identify(request).anonymousId).toBe(other.identify(request).anonymousId);
    expect(one.identify(get(), { scope }).anonymousId).toBe(other.identify(get(), { scope }).anonymousId);
  });
});

describe('the user', () => {
  test('comes from the request, and stays apart among concurrent ones', async () => {
    const context = jest.fn(async ({ request }) => ({ id: new URL(request.url).pathname }));
    const { server } = serve({ context });
    const requests = [get('/ada'), get('/bob')];
    const readers = await Promise.all([...requests, ...requests].map((request) => server.forRequest(request)));
    expect(readers.map((flags) => flags.forPage().context.id)).toEqual(['/ada', '/bob', '/ada', '/bob']);
    expect(context).toHaveBeenCalledTimes(2);
    expect((await server.forRequest(get(), { context: { id: 'given' } })).context).toEqual({ id: 'given' });
  });

  const failure = new Error('No session store.');
  const throwing = () => {
    throw failure;
  };
  test.each([throwing, async () => throwing()])('that cannot be found gives fallbacks, aloud', async (context) => {
    const { server, logger } = serve({ context });
    const flags = await server.forRequest(get());
    expect([flags.status, flags.getValue('button', 'fallback')]).toEqual(['error', 'fallback']);
    expect(flags.forPage()).not.toHaveProperty('context');
    expect(logger.error.mock.calls).toEqual([['[halyard]', failure]]);
  });
});

describe('a visitor forces nothing unless the app opts in', () => {
  test('by the query', async () => {
    const isStaff = async (options) => (await serve(options).server.forRequest(get('/?staff-test=1'))).isOn('staff');
    expect(await isStaff({})).toBe(false);
    expect(await isStaff({ experiments: { forceByQuery: undefined } })).toBe(false);
    expect(await isStaff({ experiments: { forceByQuery: true } })).toBe(true);
  });

  test("by Playwright's cookie", async () => {
    const cookie = `halyard_overrides_v1=${encodeURIComponent('{"banner":true}')}`;
    const hasBanner = async (options) => (await serve(options).server.forRequest(get('/', cookie))).isOn('banner');
    expect(await hasBanner({})).toBe(false);
    expect(await hasBanner({ overrides: cookieOverrides })).toBe(true);
  });
});

describe('a response', () => {
  const answer = (server, response) =>
    server.handle(get(), async (request) => (await server.forRequest(request)) && response);

  test("of a guard that refuses carries the assignment, and the guard's exposure is reported", async () => {
    const { server, exposures } = serve({ stickyBuckets: true });
    const response = await server.handle(get(), async (request) => {
      const flags = await server.forRequest(request);
      flags.getValue('button', '');
      return flags.isOff('staff') ? Response.redirect('https://shop.test/', 302) : new Response();
    });
    expect([response.status, response.headers.get('location')]).toEqual([302, 'https://shop.test/']);
    expect(exposures.map(({ experiment }) => experiment.key)).toEqual(['button-test', 'staff-test']);
    expect(response.headers.getSetCookie()).toEqual([
      expect.stringContaining('anonymous-id'),
      expect.stringMatching(/^halyard_v2_.*button-test.*staff-test/),
    ]);
  });

  test.each([
    [undefined, 'private'],
    ['public, max-age=60, S-MAXAGE=600', 'private, max-age=60'],
    ['no-store', 'private, no-store'],
    ['private="a, b", no-cache="c, d"', 'private, no-cache="c, d"'],
  ])('with flags turns Cache-Control %s into %s', async (given, sent) => {
    const headers = given && { 'cache-control': given };
    expect((await answer(serve().server, new Response('', { headers }))).headers.get('cache-control')).toBe(sent);
  });

  test.each([
    'CDN-Cache-Control',
    'Surrogate-Control',
    'Akamai-Cache-Control',
    'Cloudflare-CDN-Cache-Control',
    'Netlify-CDN-Cache-Control',
    'Vercel-CDN-Cache-Control',
  ])('with flags loses %s, which would outrank `private`', async (name) => {
    const { headers } = await answer(serve().server, new Response('', { headers: { [name]: 'max-age=600' } }));
    expect([headers.get(name), headers.get('cache-control')]).toEqual([null, 'private']);
  });

  test('without flags is left alone', async () => {
    const response = new Response('', { headers: { 'cache-control': 'public' } });
    expect(await serve().server.handle(get(), () => response)).toBe(response);
    expect([...response.headers.keys()]).not.toContain('set-cookie');
  });

  test("that serves everybody keeps its own cookies, and gets no other visitor's", async () => {
    const { server } = serve();
    const shared = new Response(null, { status: 204, headers: { 'set-cookie': 'theme=dark' } });
    await answer(server, shared);
    expect((await answer(server, shared)).headers.getSetCookie()).toEqual(['theme=dark', expect.any(String)]);
    expect(shared.headers.getSetCookie()).toEqual(['theme=dark']);
  });

  test('that is still open gets each cookie as it is written', async () => {
    const responseHeaders = new Headers();
    const flags = await serve({ stickyBuckets: true }).server.forRequest(get(), { responseHeaders });
    for (const key of ['button', 'staff']) flags.getFeature(key);
    expect(responseHeaders.getSetCookie()).toEqual(flags.setCookies());
    expect([flags.setCookies().length, responseHeaders.get('cache-control')]).toEqual([2, 'private']);
  });
});

test('a page takes plain JSON, and fires nothing on the server', async () => {
  const { server, exposures } = serve();
  const page = (await server.forRequest(get())).forPage(['button']);
  expect(page).toStrictEqual(JSON.parse(JSON.stringify(page)));
  expect(Object.keys(page.bootstrap.flags)).toEqual(['button']);
  expect(exposures).toEqual([]);
});

test('bad options and requests are refused by name', () => {
  const backend = localFlags({});
  expect(() => createFlagServer({})).toThrow('`backend`');
  expect(() => createFlagServer({ backend, context: { id: 'u1' } })).toThrow('`context` must be a function');
  expect(() => createFlagServer({ backend, links: { secret: 'short' } })).toThrow('16 characters');
  expect(() => createFlagServer({ backend }).forRequest({ headers: {} })).toThrow('takes a web `Request`');
});
