/** @jest-environment ./test-support/jsdomWithFetch.mjs */
import { localFlags } from 'halyard-flags';
import { pageClient, providerProps } from 'halyard-flags/browser';
import { FLAGS, serve } from './support';

const consent = (request) => /consent=yes/.test(request.headers.get('cookie'));
const microtasks = () => new Promise((resolve) => setTimeout(resolve));
const overTheWire = (page) => JSON.parse(JSON.stringify(page));

function deleteCookies() {
  for (const cookie of document.cookie.split('; ')) document.cookie = `${cookie.split('=')[0]}=; Max-Age=0; Path=/`;
}

/** Loads a page with this browser's cookies. Its loader reads these flags. */
async function load(server, reads: string[] = [], headers = {}) {
  const request = new Request(location.href, { headers: { cookie: document.cookie, ...headers } });
  const flags = await server.forRequest(request);
  for (const key of reads) flags.isOn(key);
  for (const header of flags.setCookies()) document.cookie = header;
  return overTheWire(flags.forPage());
}

beforeEach(() => {
  deleteCookies();
  localStorage.clear();
});

describe.each([
  ['pageClient', pageClient],
  ['providerProps', (options, page) => providerProps(options, page).client],
])('%s', (_, show) => {
  function setUp() {
    const { server, exposures: onServer } = serve({ context: () => ({ id: 'ann' }) });
    const inBrowser = [];
    const setup = (client) => client.on('exposure', (exposure) => inBrowser.push(exposure));
    const counts = () => ({ server: onServer.length, browser: inBrowser.length });
    return { server, options: { backend: localFlags(FLAGS), setup }, counts };
  }

  test.each(['first', 'later'])("counts a prefetch's direct read once, when it is shown as a %s page", async (when) => {
    const { server, options, counts } = setUp();
    if (when === 'later') show(options, await load(server));
    const page = await load(server, ['button'], { 'sec-purpose': 'prefetch' });
    for (let render = 0; render < 2; render++) show(options, page);
    await microtasks();
    expect(counts()).toEqual({ server: 0, browser: 1 });
  });

  test("does not count again what a later page's server has counted", async () => {
    const { server, options, counts } = setUp();
    show(options, await load(server)).start();
    show(options, await load(server, ['button'])).isOn('button');
    await microtasks();
    expect(counts()).toEqual({ server: 1, browser: 0 });
  });

  describe('without a backend or a name', () => {
    const pageOf = (label) => load(serve({ backend: localFlags({ label }), keys: 'all' }).server);

    test.each([{}, { keys: 'all' }] as const)('gives each set-up its own flags, with %j', async (settings) => {
      const [first, second] = [{ ...settings }, { ...settings }];
      const clients = [show(first, await pageOf('first')), show(second, await pageOf('second'))];
      expect(clients.map((client) => client.getValue('label', ''))).toEqual(['first', 'second']);
      expect(show(first, await pageOf('later'))).toBe(clients[0]);
      expect(show(second, undefined)).toBe(clients[1]);
    });

    test('keeps the client when a render makes the options anew', async () => {
      const page = await pageOf('first');
      const client = show({}, page);
      expect(show({}, page)).toBe(client);
      expect(show({}, undefined)).toBe(client);
    });
  });
});

describe('consent that another tab withdraws', () => {
  async function openTab(stickyBuckets) {
    const { server } = serve({ consent });
    const options = { backend: localFlags(FLAGS), consent, stickyBuckets };
    document.cookie = 'consent=yes';
    const client = pageClient(options, await load(server));
    client.start();
    await client.ready();
    return { server, options, client };
  }
  const withdraw = () => (deleteCookies(), (document.cookie = 'consent=no'));

  test('ends the writing of cookies, also on the next prerendered page', async () => {
    const { server, options, client } = await openTab(true);
    client.isOn('button');
    expect(document.cookie).toContain('button-test');
    withdraw();
    await client.setContext({ id: 'bob' });
    client.isOn('button');
    await client.setContext(null);
    expect(document.cookie).toBe('consent=no');

    localStorage.setItem('halyard:v1:cache', '{}');
    pageClient(options, overTheWire((await server.prerender()).forPage()));
    await microtasks();
    expect([document.cookie, localStorage.length]).toEqual(['consent=no', 0]);
  });

  test("ends the writing to a sticky store of the app's own", async () => {
    const store = { getAssignments: () => null, saveAssignments: jest.fn() };
    const { client } = await openTab(store);
    client.isOn('button');
    withdraw();
    client.isOn('staff');
    expect(store.saveAssignments).toHaveBeenCalledTimes(1);
  });

  test("ends a backend's writing to the storage", async () => {
    let host;
    const backend = { connect: (given) => ((host = given), {}) };
    document.cookie = 'consent=yes';
    pageClient({ backend, consent });
    host.storage().setItem('before', '1');
    withdraw();
    host.storage().setItem('after', '1');
    expect(Object.keys(localStorage)).toEqual(['before']);
  });
});

describe('a missing page, as after an error', () => {
  async function showErrorPage() {
    const options = { backend: localFlags(FLAGS), stickyBuckets: true };
    const { client } = providerProps(options, undefined);
    client.start();
    await client.ready();
    client.isOn('button');
    expect([document.cookie, localStorage.length]).toEqual(['', 0]);
    return options;
  }

  test.each([
    ['a page with consent', () => load(serve({ consent: () => true }).server), true],
    ['a page without consent', () => load(serve({ consent }).server), false],
    [
      'a prerendered page of a site that asks',
      async () => (await serve({ consent }).server.prerender()).forPage(),
      false,
    ],
    ['a prerendered page of a site that does not', async () => (await serve().server.prerender()).forPage(), true],
  ])('stores nothing, and then follows %s', async (_, next, stores) => {
    providerProps(await showErrorPage(), await next());
    await microtasks();
    expect(document.cookie.includes('button-test')).toBe(stores);
  });
});
