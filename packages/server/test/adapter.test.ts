// Runs the adapter that the manual prints, on Node's own server.
import { readFileSync } from 'node:fs';
import { get as httpGet } from 'node:http';
import { transformSync } from '@swc/core';
import * as entry from 'halyard-flags/server';
import { listen } from '../../../test-support/listen';
import { cookiesOf, get, serve } from './support';

const [, source] = /```ts\n\/\/ adapter\.ts\n(.*?)```/s.exec(readFileSync('docs/adapters.md', 'utf8'));
const { code } = transformSync(source, {
  jsc: { parser: { syntax: 'typescript' }, target: 'es2022' },
  module: { type: 'commonjs' },
});
const sample: Record<string, CallableFunction> = {};
new Function('exports', 'require', code)(sample, () => entry);

const secret = 'sixteen characters or more';
const PUBLIC = 'public, s-maxage=600';
const greet = async (incoming) => JSON.stringify((await incoming.getFlags()).forPage());
const HANDLERS = {
  '/static': (_, response) => response.setHeader('cache-control', PUBLIC).end('static'),
  '/before': async (incoming, response) => response.setHeader('cache-control', PUBLIC).end(await greet(incoming)),
  async '/after'(incoming, response) {
    const body = await greet(incoming);
    response.setHeader('cache-control', PUBLIC).setHeader('set-cookie', 'own=1').end(body);
  },
  async '/head'(incoming, response) {
    const body = await greet(incoming);
    response
      .writeHead(200, 'Fine', { 'Cache-Control': PUBLIC, 'Set-Cookie': ['own=1'], 'X-Accel-Expires': 60 })
      .end(body);
  },
  async '/list'(incoming, response) {
    const body = await greet(incoming);
    response.writeHead(200, ['Cache-Control', PUBLIC, 'Set-Cookie', 'own=1', 'Set-Cookie', 'two=2']).end(body);
  },
  async '/late'(incoming, response) {
    response.setHeader('cache-control', PUBLIC).flushHeaders();
    response.end(await greet(incoming));
  },
};

let site, served;
beforeEach(async () => {
  served = serve({ links: { secret }, keys: ['banner', 'button'] });
  const middleware = sample.flagMiddleware(served.server);
  site = await listen((incoming, response) =>
    middleware(incoming, response, () => HANDLERS[incoming.url.split('?')[0]](incoming, response)),
  );
});
afterEach(() => site.close());

test('a response without flags stays public, and gets no cookie', async () => {
  const { headers } = await fetch(`${site.url}/static`);
  expect([headers.get('cache-control'), headers.getSetCookie()]).toEqual([PUBLIC, []]);
});

test.each([
  ['/before', []],
  ['/after', ['own=1']],
  ['/head', ['own=1']],
  ['/list', ['own=1', 'two=2']],
])('%s is private and has the id, whenever the app sets its own headers', async (path, own) => {
  const response = await fetch(site.url + path);
  const { context } = await response.json();
  expect([response.headers.get('cache-control'), response.headers.get('x-accel-expires')]).toEqual(['private', null]);
  expect(response.headers.getSetCookie()).toEqual([...own, expect.stringContaining(`anonymous-id=${context.id};`)]);
});

test('a public response whose headers have left gets nothing of the visitor, aloud', async () => {
  const page = await (await fetch(`${site.url}/late`)).json();
  expect([page.context, page.bootstrap.flags.button.value]).toEqual([undefined, 'plain']);
  expect(served.logger.error.mock.calls).toEqual([['[halyard]', expect.stringContaining('had left')]]);
});

describe("a static page's request for its visitor", () => {
  const asking = { method: 'POST', headers: { 'x-halyard-visitor': '1' } };

  test('gets no flags from this adapter', async () => {
    expect(await (await fetch(`${site.url}/static`, asking)).text()).toBe('static');
  });

  test.each([
    [{ keys: ['banner', 'button'] }, {}, ['banner', 'button']],
    [{}, { keys: ['banner'] }, ['banner']],
    [{}, { keys: [] }, []],
    [{ keys: 'all' }, {}, ['banner', 'button', 'staff']],
    [{ browserBackend: 'same' }, {}, ['banner', 'button', 'staff']],
  ])('gets their flags from `answerVisitor`, for no cache, with %j and %j', async (options, asked, keys) => {
    const response = await serve(options).server.answerVisitor(new Request(site.url, asking), asked);
    const { context, bootstrap } = await response.json();
    expect([response.headers.get('cache-control'), Object.keys(bootstrap.flags)]).toEqual(['private, no-store', keys]);
    expect(response.headers.getSetCookie()).toEqual([expect.stringContaining(context.id)]);
  });

  test('gets no answer, aloud, until the app has said what a browser may see', () => {
    const { server, logger } = serve();
    expect(server.answerVisitor(new Request(site.url, asking))).toBeUndefined();
    expect(logger.error.mock.calls).toEqual([['[halyard]', expect.stringContaining('`keys`')]]);
  });
});

test("`forward` leaves a returning visitor's response public, unless the page calls `forRequest` too", async () => {
  const { server } = served;
  const request = get('/', cookiesOf(server.identify(get()).setCookies()));
  const responseHeaders = new Headers({ 'cache-control': PUBLIC });
  await server.forward(request, { responseHeaders });
  expect(responseHeaders.get('cache-control')).toBe(PUBLIC);
  await server.forRequest(request, { responseHeaders });
  expect(responseHeaders.get('cache-control')).toBe('private');
});

test("a link's token leaves the address, and the link holds", async () => {
  const link = entry.signLink(`${site.url}/before?q=a%20b`, { overrides: { banner: true }, secret });
  const { status, headers } = await fetch(link, { redirect: 'manual', headers: { accept: 'text/html' } });
  expect([status, headers.get('location')]).toEqual([303, '/before?q=a%20b']);
  const page = await fetch(`${site.url}/before`, { headers: { cookie: cookiesOf(headers.getSetCookie()) } });
  expect([page.headers.get('cache-control'), (await page.json()).bootstrap.flags.banner.value]).toEqual([
    'private, no-store',
    true,
  ]);
});

test('a garbled host is served', async () => {
  const status = await new Promise((resolve) =>
    httpGet(`${site.url}/before`, { headers: { host: 'a b/[' } }, (response) => resolve(response.resume().statusCode)),
  );
  expect(status).toBe(200);
});
