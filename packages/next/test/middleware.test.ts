import { signLink } from 'halyard-flags/server';
import { NextResponse } from 'next/server';
import { createApp, event, experiment, ID_COOKIE, requestFor, rewriteOf, SECRET } from './app';

const Provider = () => null;
const forwarded = (response: Response, name: string) => response.headers.get(`x-middleware-request-${name}`);

test("a new visitor's id is the same in the app's middleware, downstream and in the response", async () => {
  const { withFlags, getFlags } = createApp({});
  const seen: unknown[] = [];
  const middleware = withFlags(async (request) => {
    seen.push((await getFlags(request)).context.id, request.cookies.get(ID_COOKIE)?.value);
  });
  const response = await middleware(requestFor('/', undefined, { cookie: 'session=a=b|c' }), event);
  const id = response.cookies.get(ID_COOKIE)!.value;
  expect(seen).toEqual([id, id]);
  expect(forwarded(response, 'cookie')).toBe(`session=a=b|c; ${ID_COOKIE}=${id}`);
  expect(response.headers.get('cache-control')).toBe('private, no-store');
});

test("a known visitor's response sets nothing, so a static page stays cacheable", async () => {
  const { headers } = await createApp({}).withFlags()(requestFor('/', 'u1'), event);
  expect([headers.get('set-cookie'), headers.get('cache-control')]).toEqual([null, null]);
});

test("Next.js's own files get no cookie", async () => {
  const { headers } = await createApp({}).withFlags()(requestFor('/_next/static/a.js'), event);
  expect([...headers]).toEqual([['x-middleware-next', '1']]);
});

test('a request header that the app has removed stays removed, and a forged address is replaced', async () => {
  const middleware = createApp({}).withFlags((request) => {
    const headers = new Headers(request.headers);
    headers.delete('x-admin');
    return NextResponse.next({ request: { headers } });
  });
  const response = await middleware(requestFor('/a?b', 'u1', { 'x-admin': '1', 'x-halyard-url': '/c' }), event);
  expect(response.headers.get('x-middleware-override-headers')).toBe('cookie,x-halyard-url');
  expect(forwarded(response, 'x-halyard-url')).toBe('https://shop.test/a?b');
});

test('an immutable response that all requests share gets each visitor its own id', async () => {
  const shared = Response.redirect('https://shop.test/login');
  const middleware = createApp({}).withFlags(() => shared);
  const responses = await Promise.all([middleware(requestFor('/'), event), middleware(requestFor('/'), event)]);
  const [first, second] = responses.map(({ headers }) => headers.getSetCookie());
  expect([first.length, second.length, responses[0].status]).toEqual([1, 1, 302]);
  expect(first).not.toEqual(second);
});

test('a middleware that calls ours can add cookies', async () => {
  const response = await createApp({}).withFlags()(requestFor('/'), event);
  response.cookies.set('own', '1');
  expect(response.headers.getSetCookie().map((cookie) => cookie.split('=')[0])).toEqual([ID_COOKIE, 'own']);
});

test('a rewrite to another site gets no header of ours', async () => {
  const middleware = createApp({}).withFlags(() => NextResponse.rewrite('https://blog.test/a'));
  const response = await middleware(requestFor('/a', 'u1'), event);
  expect([rewriteOf(response), forwarded(response, 'x-halyard-url')]).toEqual(['https://blog.test/a', null]);
});

test.each([
  ['answers', () => new Response('Closed', { headers: { 'cache-control': 'public, s-maxage=600' } }), 'private'],
  ['rewrites', () => NextResponse.rewrite('https://shop.test/b'), 'private, no-store'],
  ['lets the request on', () => undefined, 'private, no-store'],
])('a middleware that reads a flag and %s makes the response private', async (_, outcome, expected) => {
  const { withFlags, getFlags } = createApp({ beta: true }, { context: () => ({ id: 'ann' }) });
  const middleware = withFlags(async (request) => ((await getFlags(request)).isOn('beta') ? outcome() : null));
  const { headers } = await middleware(requestFor('/', 'u1'), event);
  expect([headers.get('cache-control'), headers.get('set-cookie')]).toEqual([expected, null]);
});

describe('without consent', () => {
  const consent = (request) => request.cookies.get('consent')?.value === 'yes';

  test('no cookie is set, and the page still gets the id that the middleware had', async () => {
    const { withFlags, getFlags } = createApp({}, { consent });
    let id;
    const middleware = withFlags(async (request) => void (id = (await getFlags(request)).context.id));
    const response = await middleware(requestFor('/'), event);
    const page = await getFlags(requestFor('/', undefined, { cookie: forwarded(response, 'cookie')! }));
    expect([response.headers.getSetCookie(), page.context.id]).toEqual([[], id]);
  });

  test('a stored id is deleted', async () => {
    const response = await createApp({}, { consent }).withFlags()(requestFor('/', 'u1'), event);
    expect(response.headers.get('set-cookie')).toContain(`${ID_COOKIE}=; Max-Age=0`);
    expect(forwarded(response, 'cookie')).not.toContain('u1');
  });
});

test.each([
  ['a prefetch', { purpose: 'prefetch' }, {}],
  ['a crawler', { 'user-agent': 'Googlebot/2.1' }, {}],
  ['a visitor whose id nothing uses', {}, { context: () => ({ id: 'ann' }) }],
])('%s gets no cookie', async (_, headers, options) => {
  const response = await createApp({}, options).withFlags()(requestFor('/', undefined, headers), event);
  expect(response.headers.getSetCookie()).toEqual([]);
});

test('a `context` that only works in a page gives a new visitor their id, and logs nothing', async () => {
  const { withFlags, logged } = createApp({}, { context: () => Promise.reject(new Error('No session here.')) });
  const response = await withFlags()(requestFor('/'), event);
  expect([response.cookies.has(ID_COOKIE), logged]).toEqual([true, []]);
});

test("a link's token is taken out of the address", async () => {
  const { withFlags } = createApp({}, { links: { secret: SECRET } });
  const { search } = new URL(signLink('https://shop.test/a?b=1', { overrides: { beta: true }, secret: SECRET }));
  const response = await withFlags()(requestFor(`/a${search}`, 'u1', { accept: 'text/html' }), event);
  expect([response.status, response.headers.get('location')]).toEqual([303, 'https://shop.test/a?b=1']);
  expect(response.cookies.has('halyard_link_v1')).toBe(true);
});

describe("a static page's request for its visitor", () => {
  const question = () => requestFor('/', 'u1', { 'x-halyard-visitor': '1' });

  test('is answered with the context and the chosen flags, and fires no exposure', async () => {
    const exposures: unknown[] = [];
    const { withFlags } = createApp(
      { hero: experiment('a', 'b'), hidden: true },
      { Provider, keys: ['hero'], setup: (client) => client.on('exposure', (one) => exposures.push(one)) },
    );
    const response = await withFlags()(question(), event);
    const { context, bootstrap } = await response.json();
    expect([context, Object.keys(bootstrap.flags), exposures]).toEqual([{ id: 'u1' }, ['hero'], []]);
    expect(response.headers.get('cache-control')).toBe('private, no-store');
  });

  test('gets no flag without `keys`, since anybody may ask', async () => {
    const response = await createApp({ hidden: true }, { Provider }).withFlags()(question(), event);
    const { context, bootstrap } = await response.json();
    expect([context, bootstrap.flags]).toEqual([{ id: 'u1' }, {}]);
  });

  test("is not answered where the app's middleware refuses", async () => {
    const middleware = createApp({}, { Provider }).withFlags(() => new Response('Sign in', { status: 401 }));
    expect(await (await middleware(question(), event)).text()).toBe('Sign in');
  });

  test('is answered by the set-up that it names', async () => {
    const [shop, blog] = ['shop', 'blog'].map((name) => createApp({ [name]: true }, { Provider, name, keys: 'all' }));
    const response = await shop.withFlags(blog.withFlags())(
      requestFor('/', 'u1', { 'x-halyard-visitor': 'shop' }),
      event,
    );
    expect(Object.keys((await response.json()).bootstrap.flags)).toEqual(['shop']);
  });

  test('is not answered in an app that sends nothing to the browser', async () => {
    const response = await createApp({}).withFlags()(question(), event);
    expect([response.headers.get('x-middleware-next'), await response.text()]).toEqual(['1', '']);
  });
});
