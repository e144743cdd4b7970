import { createClient, firstOf, lazyBackend, localFlags, shadow } from 'halyard-flags';
import { pageClient, providerProps } from 'halyard-flags/browser';
import { growthbook } from 'halyard-flags/growthbook';
import { ofrep } from 'halyard-flags/ofrep';
import { createFlagServer, signLink } from 'halyard-flags/server';
import { faultyServer } from '../../../test-support/faultyServer';
import { until } from '../../../test-support/until';
import { unsignedLink } from '../src/links/unsigned';
import { cookiesOf, FLAGS, get, serve } from './support';

const secret = 'sixteen characters or more';
const withHeaders = (headers, address = 'https://shop.test/') => new Request(address, { headers });

describe('`keys`', () => {
  test('choose what pages get, prerendered ones too, while the server reads every flag', async () => {
    const { server } = serve({ keys: ['banner'] });
    for (const flags of [await server.forRequest(get()), await server.prerender()]) {
      expect(JSON.stringify([flags.forPage(), flags.dehydrate()])).not.toMatch(/button|staff/);
      expect(Object.keys(flags.forPage(['button']).bootstrap.flags)).toEqual(['button']);
      expect(flags.peek('staff').errorCode).toBeUndefined();
    }
  });

  test.each([
    ['no backend', undefined],
    ['another backend', localFlags({})],
  ])("are required by the server's render where the browser has %s", async (_, backend) => {
    const pageWith = async (keys?) => (await serve({ keys }).server.forRequest(get())).forPage();
    const unchosen = await pageWith();
    expect(() => providerProps({ backend }, unchosen)).toThrow('`keys`');
    for (const keys of ['all', ['banner']]) {
      expect(pageClient({ backend }, await pageWith(keys)).peek('banner').errorCode).toBeUndefined();
    }
  });

  test("are not required where the browser has the server's backend", async () => {
    const backend = localFlags(FLAGS);
    const page = (await serve({ backend }).server.forRequest(get())).forPage();
    expect(pageClient({ backend }, page).keys()).toEqual(Object.keys(FLAGS));
  });

  test('are checked as the server is created', () => {
    expect(() => serve({ browserBackend: 'other' })).toThrow('`keys`');
    expect(() => serve({ keys: 'banner' })).toThrow('`keys` must be');
    expect(() => serve({ consent: 'true' })).toThrow('`consent` must be');
  });

  test('that lack a flag make its read in the browser loud', async () => {
    const page = (await serve({ keys: ['banner'] }).server.forRequest(get())).forPage();
    const logger = { debug: jest.fn(), error: jest.fn() };
    expect(pageClient({ logger }, page).getValue('button', 'fallback')).toBe('fallback');
    expect(String(logger.error.mock.calls[0][1])).toContain('"button"');
  });
});

describe('behind a proxy', () => {
  test.each([
    [{ 'x-forwarded-proto': 'https', 'x-forwarded-host': 'shop.test' }, 'https://shop.test/cart?a=1'],
    [
      { 'x-forwarded-proto': 'HTTPS, http', 'x-forwarded-host': 'shop.test:8443, lb' },
      'https://shop.test:8443/cart?a=1',
    ],
    [{ forwarded: 'for=a;proto=https;host="shop.test", proto=http' }, 'https://shop.test/cart?a=1'],
    [{ 'x-forwarded-proto': 'https', 'x-forwarded-host': 'a@b/admin?x' }, 'https://inner:3000/cart?a=1'],
    [{}, 'http://inner:3000/cart?a=1'],
  ])('%j gives the address %s', async (headers, url) => {
    const flags = await serve().server.forRequest(withHeaders(headers, 'http://inner:3000/cart?a=1'));
    expect(flags.dehydrate().address.url).toBe(url);
    expect(flags.setCookies()[0].endsWith('; Secure')).toBe(url.startsWith('https'));
  });

  test('no header takes `Secure` away', async () => {
    const flags = await serve().server.forRequest(withHeaders({ 'x-forwarded-proto': 'http' }));
    expect(flags.setCookies()[0]).toMatch(/; Secure$/);
  });
});

describe('text from a visitor or the environment', () => {
  test("never selects another request's reader, nor an id", async () => {
    const { server } = serve();
    await server.handle(get(), async (request) => {
      const own = await server.forRequest(request);
      for (const mark of [own.anonymousId, `..${own.anonymousId}`, 'undefined', '']) {
        const other = await server.forRequest(withHeaders({ 'x-halyard-request': mark }));
        expect(other).not.toBe(own);
        expect(other.anonymousId).toMatch(new RegExp(`^(?!${own.anonymousId})\\w{32}$`));
      }
      return new Response();
    });
  });

  test.each(['false', '0', 'true'])('turns nothing on: %j', async (text) => {
    const experiments = { forceByQuery: text };
    const { server } = serve({ links: { secret, unsigned: text }, stickyBuckets: text, experiments });
    const flags = await server.forRequest(get(unsignedLink('https://shop.test/?staff-test=1', { banner: true })));
    expect([flags.isOn('banner'), flags.isOn('staff'), flags.setCookies().length]).toEqual([false, false, 1]);
  });
});

describe("a link's token", () => {
  const link = (address: string) => signLink(address, { overrides: { banner: true }, secret });
  const navigate = (address: string, headers = {}) =>
    withHeaders({ 'sec-fetch-mode': 'navigate', ...headers }, address);

  test('is in no snapshot', async () => {
    const flags = await serve({ links: { secret } }).server.forRequest(get(link('https://shop.test/?a=1')));
    expect([flags.isOn('banner'), flags.dehydrate().address.url]).toEqual([true, 'https://shop.test/?a=1']);
  });

  test.each([
    ['https://shop.test/cart?a=1', 'https://shop.test/cart?a=1'],
    ['https://shop.test//other.test/', 'https://shop.test//other.test/'],
  ])('reaches no page: %s redirects within the site', async (address, wanted) => {
    const handler = jest.fn();
    const { server } = serve({ links: { secret }, cookies: { sameSite: 'strict' } });
    const { status, headers } = await server.handle(navigate(link(address)), handler);
    expect([status, new URL(headers.get('location'), address).href]).toEqual([303, wanted]);
    expect([headers.get('cache-control'), handler.mock.calls]).toEqual(['private, no-store', []]);
    expect(headers.getSetCookie()).toEqual([expect.stringMatching(/^halyard_link_v1=s1\..*SameSite=lax/)]);
  });

  test('causes no redirect for a prefetch, or in an app without links', () => {
    const address = link('https://shop.test/');
    expect(
      serve({ links: { secret } }).server.intercept(navigate(address, { 'sec-purpose': 'prefetch' })),
    ).toBeUndefined();
    expect(serve().server.intercept(navigate(address))).toBeUndefined();
  });
});

describe('exposures', () => {
  const CHROME =
    'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36';
  async function read(headers) {
    const { server, exposures } = serve({ stickyBuckets: true });
    const flags = await server.forRequest(withHeaders(headers));
    expect(flags.getValue('button', '')).toMatch(/^(red|blue)$/);
    return [exposures.length, flags.setCookies().length];
  }

  /** The exposures that a browser fires when it shows the page and reads these flags. */
  async function show(page, keys: string[]) {
    const heard = [];
    const { context, bootstrap } = JSON.parse(JSON.stringify(page));
    const client = createClient({ context, bootstrap });
    client.on('exposure', ({ experiment }) => heard.push(experiment.key));
    for (const key of keys) client.isOn(key);
    await client.close();
    return heard;
  }

  test.each([
    { 'sec-purpose': 'prefetch' },
    { 'sec-purpose': 'prefetch;prerender' },
    { purpose: 'prefetch' },
    { 'x-moz': 'prefetch' },
    { 'next-router-prefetch': '1' },
    { 'user-agent': 'Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)' },
    { 'user-agent': 'Mozilla/5.0 (compatible; bingbot/2.0)' },
    { 'user-agent': 'Mozilla/5.0 (compatible; Baiduspider/2.0)' },
    { 'user-agent': 'Slackbot-LinkExpanding 1.0' },
    { 'user-agent': 'facebookexternalhit/1.1' },
  ])('and cookies are none for %j', async (headers) => expect(await read(headers)).toEqual([0, 0]));

  test.each([
    CHROME,
    CHROME.replace('Chrome', 'HeadlessChrome'),
    'Mozilla/5.0 (Linux; Android 10; CUBOT X30) Chrome/140.0.0.0 Mobile Safari/537.36',
    'node',
    'curl/8.5.0',
    'okhttp/4.12.0',
  ])('count for %s', async (agent) => expect(await read({ 'user-agent': agent })).toEqual([1, 2]));

  test('count once for a flag that a loader reads, even after `forPage`, and the page shows', async () => {
    const { server, exposures } = serve();
    const flags = await server.forRequest(get());
    const page = flags.forPage();
    flags.isOn('button');
    expect([exposures.length, await show(page, ['button', 'staff'])]).toEqual([1, ['staff-test']]);
  });

  test("count in the browser for a prefetched page, and not for a crawler's", async () => {
    const pageFor = async (headers) => (await serve().server.forRequest(withHeaders(headers))).forPage();
    expect(await show(await pageFor({ 'sec-purpose': 'prefetch' }), ['button'])).toEqual(['button-test']);
    expect(await show(await pageFor({ 'user-agent': 'Googlebot' }), ['button'])).toEqual([]);
  });
});

describe('a streamed body', () => {
  const PUBLIC = 'public, s-maxage=600';
  const bytes = (text: string) => new TextEncoder().encode(text);

  test.each([{ 'cache-control': PUBLIC }, {}])(
    'that asks after `handle` has returned is private, with %j',
    async (headers) => {
      const { server } = serve();
      let goOn;
      const response = await server.handle(get(), (request) => {
        const body = new ReadableStream({
          start(controller) {
            controller.enqueue(bytes('id: '));
            goOn = async () => {
              controller.enqueue(bytes((await server.forRequest(request.clone())).anonymousId));
              controller.close();
            };
          },
        });
        return new Response(body, { headers });
      });
      await goOn();
      const [, id] = /^id: (\w{32})$/.exec(await response.text());
      expect(response.headers.get('cache-control')).toBe('private');
      expect(response.headers.getSetCookie()).toEqual([expect.stringContaining(id)]);
    },
  );

  test.each([
    ['has ended', {}, (controller) => controller.close()],
    ['is an image', { 'content-type': 'image/png' }, () => {}],
    ['has a length', { 'content-length': '9' }, () => {}],
  ])('that never asks and %s stays public', async (_, headers, end) => {
    const body = new ReadableStream({ start: (controller) => (controller.enqueue(bytes('text')), end(controller)) });
    const response = await serve().server.handle(
      get(),
      () => new Response(body, { headers: { 'cache-control': PUBLIC, ...headers } }),
    );
    expect([response.headers.get('cache-control'), response.headers.getSetCookie()]).toEqual([PUBLIC, []]);
    expect((await response.body.getReader().read()).value).toEqual(bytes('text'));
  });

  /** A response whose body stays open, and the request as its handler got it. */
  async function leaveOpen(server, headers = {}, request = get()) {
    const response = await server.handle(request, () => new Response(new ReadableStream(), { headers }));
    return { request, sent: response.headers };
  }

  describe.each([
    ['the request', (request) => request],
    ['a copy', (request) => request.clone()],
  ])('that asks late with %s', (_, pass) => {
    test.each([
      { 'content-type': 'text/javascript' },
      { 'content-type': 'image/svg+xml' },
      { 'content-type': 'application/pdf' },
      { 'content-length': '9' },
    ])('gets nothing of the visitor in a public file, aloud: %j', async (headers) => {
      const { server, logger } = serve({ context: () => ({ id: 'ann' }) });
      const { request, sent } = await leaveOpen(server, { 'cache-control': PUBLIC, ...headers });
      const flags = await server.forRequest(pass(request));
      expect([sent.get('cache-control'), flags.context, flags.getValue('button', '')]).toEqual([PUBLIC, {}, 'plain']);
      expect(logger.error.mock.calls).toEqual([['[halyard]', expect.stringContaining('had left')]]);
    });

    test.each([
      ['stores no id that `context` does not use', () => ({ id: 'ann' }), 0],
      ['stores the id that `context` uses', async (visitor) => (await 0, { id: visitor.anonymousId }), 1],
      ['stores the id where `context` names nobody', async () => null, 1],
    ])('%s, and counts', async (_, context, cookies) => {
      const { server, exposures } = serve({ context });
      const { request, sent } = await leaveOpen(server);
      const flags = await server.forRequest(pass(request));
      flags.isOn('button');
      expect([sent.get('cache-control'), exposures.length]).toEqual(['private', 1]);
      expect(sent.getSetCookie()).toEqual(Array(cookies).fill(expect.stringContaining(flags.context.id)));
    });

    test.each([{}, { 'content-type': 'application/pdf', 'cache-control': 'private' }])(
      'leaves an id that it can no longer store for the browser to count: %j',
      async (headers) => {
        const { server, exposures } = serve({ context: () => ({ id: 'ann' }) });
        const context = ({ anonymousId }) => ({ id: anonymousId });
        const readLate = async (incoming) => {
          const flags = await server.forRequest(pass((await leaveOpen(server, headers, incoming)).request), {
            context,
          });
          flags.isOn('button');
          return flags;
        };
        const flags = await readLate(get());
        expect([exposures.length, flags.forPage().bootstrap.shown.length]).toEqual([0, 1]);
        await readLate(get('/', cookiesOf(flags.setCookies())));
        expect(exposures).toHaveLength(1);
      },
    );
  });

  test('stores the id where `context` fails, and logs nothing before flags are asked for', async () => {
    const { server, logger } = serve({ context: () => Promise.reject(new Error('No session yet.')) });
    expect([(await leaveOpen(server)).sent.getSetCookie().length, logger.error.mock.calls]).toEqual([1, []]);
  });

  test('that never ends is sent, and can be cancelled', async () => {
    const cancel = jest.fn();
    const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(4096)), cancel });
    const response = await serve().server.handle(get(), () => new Response(body));
    await response.body.cancel();
    expect(cancel).toHaveBeenCalledTimes(1);
  });
});

describe('a server on a remote backend', () => {
  test.each([
    ['itself', (backend) => backend],
    ['loaded late', (backend) => lazyBackend(async () => backend)],
    ['before a local one', (backend) => firstOf(backend, localFlags({ other: 1 }))],
  ])('asks only about its users: %s', async (_, wrap) => {
    const service = await faultyServer(() => ({ body: { flags: [{ key: 'banner', value: true }] } }));
    const { server, logger } = serve({ backend: wrap(ofrep({ url: service.url })), timeout: 1000 });
    jest.useFakeTimers({ advanceTimers: true, doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask'] });
    try {
      for (const id of ['ann', 'bob']) {
        expect((await server.forRequest(get(), { context: { id } })).isOn('banner')).toBe(true);
        await jest.advanceTimersByTimeAsync(120_000);
      }
      expect([service.requests.length, logger.error.mock.calls]).toEqual([2, []]);
      expect((await server.prerender({ context: { id: 'all' } })).isOn('banner')).toBe(true);
      expect(service.requests).toHaveLength(3);
    } finally {
      jest.useRealTimers();
      await server.close();
      await service.close();
    }
  });

  test.each([
    ['its service', () => ({ backend: { connect: () => ({ setContext() {}, load: () => new Promise(() => {}) }) } })],
    ['its code', () => ({ backend: lazyBackend(() => new Promise(() => {})) })],
    ['`context`', () => ({ backend: ofrep({ url: 'http://127.0.0.1:1' }), context: () => new Promise(() => {}) })],
  ])('waits no longer than `timeout` for %s', async (_, options) => {
    const { server } = serve({ ...options(), timeout: 200 });
    jest.useFakeTimers();
    try {
      const served = jest.fn();
      void server.forRequest(get()).then(served);
      await jest.advanceTimersByTimeAsync(200);
      expect(served).toHaveBeenCalledWith(expect.objectContaining({ status: 'error' }));
    } finally {
      jest.useRealTimers();
    }
    await server.close();
  });

  test.each([
    ['itself', (backend) => backend],
    ['loaded late', (backend) => lazyBackend(async () => backend)],
    ['in `firstOf`', (backend) => firstOf(backend)],
    ['before a local one', (backend) => firstOf(backend, localFlags({ other: 1 }))],
    ['with a shadow', (backend) => shadow(backend, localFlags({}), () => {})],
  ])('serves young results in an outage, and takes them for no recovery: %s', async (_, wrap) => {
    const fetch = jest.fn(async () => Response.json({ flags: [{ key: 'banner', value: true }] }));
    const errors = jest.fn();
    const backend = wrap(ofrep({ url: 'http://127.0.0.1:1', fetch, staleTime: 60_000 }));
    const { server } = serve({ backend, setup: (client) => client.on('error', errors) });
    const hasBanner = async (id) => (await server.forRequest(get(), { context: { id } })).isOn('banner');
    jest.useFakeTimers();
    try {
      await hasBanner('ann');
      fetch.mockClear().mockImplementation(async () => new Response('', { status: 503 }));
      for (let page = 0; page < 10; page++) {
        expect([await hasBanner(`new ${page}`), await hasBanner('ann')]).toEqual([false, true]);
      }
      expect([fetch.mock.calls.length, errors.mock.calls.length]).toEqual([3, 1]);
    } finally {
      jest.useRealTimers();
      await server.close();
    }
  });

  test('is not one that only loads late', async () => {
    const service = await faultyServer(() => ({ body: { features: { banner: { defaultValue: true } } } }));
    const backend = lazyBackend(async () => growthbook({ apiHost: service.url, clientKey: 'key' }));
    const server = createFlagServer({ backend });
    for (let page = 0; page < 2; page++) expect((await server.forRequest(get())).isOn('banner')).toBe(true);
    await until(() => server.client.status === 'ready');
    await server.close();
    await service.close();
  });
});
