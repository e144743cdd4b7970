import { cookieStore, localFlags } from 'halyard-flags';
import { signLink } from 'halyard-flags/server';
import { cookieJar } from '../../../test-support/cookieJar';
import { get, serve } from './support';

const ID = 'halyard%3Av1%3Aanonymous-id';
const range = (count: number, from = 0) => Array.from({ length: count }, (_, index) => from + index);
const keyOf = (number: number) => `checkout-test-${number}`.padEnd(20, 'x');
const experiments = (numbers: number[], hashAttribute = 'id') =>
  Object.fromEntries(numbers.map((n) => [keyOf(n), { rules: [{ variations: ['a', 'b'], hashAttribute }] }]));
const storedFor = (jar, value: string, name = 'id') =>
  Object.keys(
    (cookieStore().forRequest({ cookies: jar.header() }).getAssignments(name, value) as never)?.['assignments'] ?? {},
  ).map((key) => key.replace(/__0$/, ''));
const earlierCookie = (id: string, keys: string[], name = 'id') => {
  const assignments = Object.fromEntries(keys.map((key) => [`${key}__0`, '1']));
  const text = JSON.stringify({ attributeName: name, attributeValue: id, assignments });
  return `gbStickyBuckets__${name}||${id}=${text.replace(/[",]/g, encodeURIComponent)}`;
};

/** A site that reads every flag, and whose responses must pass nginx's limit. */
function site(flags, options = {}) {
  const { server, logger } = serve({ backend: localFlags(flags), stickyBuckets: true, ...options });
  async function visit(jar, context?, address = '/') {
    const reader = await server.forRequest(get(address, jar.header()), { context });
    for (const key of reader.keys()) reader.isOn(key);
    expect(reader.setCookies().join('\r\nset-cookie: ').length).toBeLessThan(3700);
    reader.setCookies().forEach(jar.keep);
    return reader;
  }
  return { visit, logger };
}

test('nothing sticks unless the app asks for it', async () => {
  const jar = cookieJar();
  await site(experiments([1]), { stickyBuckets: undefined }).visit(jar);
  expect(jar.slots()).toEqual([`${ID};`]);
});

test('a sticky cookie holds nothing that a firewall takes for an attack, whatever the names are', async () => {
  const key = `a"--{b}; 'ü😀.~0041`;
  const jar = cookieJar();
  const rule = { key, variations: ['a', 'b'], meta: [{ key: '<a>' }, { key: '<b>' }], weights: [0, 1] };
  await site({ flag: { rules: [rule] } }).visit(jar, { id: '" OR 1=1 --' });
  expect(jar.header()).toMatch(/^\w+=[\w.~-]+$/);
  expect(jar.header()).not.toContain('--');
  const later = await site({ flag: { rules: [{ ...rule, weights: [1, 0] }] } }).visit(jar, { id: '" OR 1=1 --' });
  expect(later.getValue('flag', '')).toBe('b');
});

describe('the budget', () => {
  test('drops nothing that fits, and then the users who were seen longest ago', async () => {
    const { visit, logger } = site(experiments(range(10)));
    const jar = cookieJar('own=1');
    for (const user of range(10)) await visit(jar, { id: `u${user}` });
    expect(range(10).map((user) => storedFor(jar, `u${user}`).length)).toEqual(Array(10).fill(10));

    await visit(jar, { id: 'u0' });
    for (const user of range(8, 10)) {
      await visit(jar, { id: `u${user}` });
      expect(jar.header().length).toBeLessThan(4096 + 'own=1; '.length);
    }
    expect(['u0', 'u1', 'u2', 'u9', 'u17'].map((id) => storedFor(jar, id).length)).toEqual([10, 0, 0, 10, 10]);
    expect([jar.slots()[0], logger.error.mock.calls]).toEqual(['own;', []]);
  });

  test('costs a returning user no cookie', async () => {
    const { visit } = site({ ...experiments([1]), ...experiments([2], 'org') });
    const jar = cookieJar();
    await visit(jar, { id: 'u1', org: 'o1' });
    expect((await visit(jar, { id: 'u1', org: 'o1' })).setCookies()).toEqual([]);
  });

  test("drops ended experiments after other users, and never the user's own organisation", async () => {
    const jar = cookieJar();
    const user = { id: 'u1', org: 'o1' };
    const ofOrganisation = experiments([900], 'org');
    await site(experiments([0])).visit(jar, { id: 'earlier' });
    for (const count of [50, 100]) await site({ ...ofOrganisation, ...experiments(range(count)) }).visit(jar, user);
    expect([storedFor(jar, 'earlier').length, storedFor(jar, 'u1').length]).toEqual([1, 100]);

    const running = [...range(10), ...range(70, 100)];
    const { visit, logger } = site({ ...experiments(running), ...ofOrganisation });
    // One response cannot carry them all.
    for (let page = 0; page < 2; page++) await visit(jar, user);
    expect(storedFor(jar, 'u1')).toEqual(expect.arrayContaining(running.map(keyOf)));
    expect([storedFor(jar, 'earlier'), storedFor(jar, 'o1', 'org')]).toEqual([[], [keyOf(900)]]);
    expect(storedFor(jar, 'u1').length).toBeGreaterThan(130);
    expect(jar.header().length).toBeLessThan(4096);
    expect(logger.error).not.toHaveBeenCalled();
  });

  test('then refuses new assignments, and says so once', async () => {
    const { visit, logger } = site(experiments(range(180)));
    const jar = cookieJar();
    for (let page = 0; page < 4; page++) await visit(jar, { id: 'u1' });
    const stored = storedFor(jar, 'u1');
    expect(stored.length).toBeGreaterThan(135);
    expect(stored.sort()).toEqual(range(stored.length).map(keyOf).sort());
    expect(jar.header().length).toBeLessThan(4096);
    expect(logger.error.mock.calls).toEqual([
      ['[halyard]', expect.objectContaining({ message: expect.stringContaining('4096') })],
    ]);
  });

  test('brings the cookies of the last release within it', async () => {
    const keys = range(10).map(keyOf);
    const jar = cookieJar(...range(14).map((user) => earlierCookie(`u${user}`, keys)));
    await site(experiments(range(11))).visit(jar, { id: 'u3' });
    expect(jar.header().length).toBeLessThan(4096);
    expect(['u0', 'u3', 'u13'].map((id) => storedFor(jar, id).length)).toEqual([0, 11, 10]);
    expect(jar.slots()).not.toContain('gbStickyBuckets__id||u3;');
  });

  test('makes room in a full cookie of the last release, whose experiments have ended', async () => {
    const jar = cookieJar(earlierCookie('u1', range(101).map(keyOf)));
    await site(experiments([0, 200, 201, 202])).visit(jar, { id: 'u1' });
    expect(storedFor(jar, 'u1')).toEqual(expect.arrayContaining([0, 200, 201, 202].map(keyOf)));
    expect(jar.header().length).toBeLessThan(4096);
  });

  test.each([
    ['the anonymous visitor', undefined, 'visitor'],
    ['a user', { id: 'u0' }, 'u0'],
    ['a user who is found late', Promise.resolve({ id: 'u0' }), 'u0'],
  ])('keeps the oldest released cookies when they are those of %s', async (_, context, id) => {
    const keys = range(10).map(keyOf);
    const flags = Object.fromEntries(
      keys.map((key) => [key, { rules: [{ variations: ['a', 'b'], weights: [1, 0] }] }]),
    );
    const ids = ['visitor', ...range(10).map((user) => `u${user}`)];
    const jar = cookieJar(`${ID}=visitor`, ...ids.map((one) => earlierCookie(one, keys)));
    const reader = await site(flags).visit(jar, ({ anonymousId }) => context ?? { id: anonymousId });
    expect(keys.map((key) => reader.getValue(key, ''))).toEqual(Array(10).fill('b'));
    expect([id, 'visitor', 'u1'].map((one) => storedFor(jar, one).length)).toEqual([10, 10, 0]);
    expect(jar.header().length).toBeLessThan(4096);
  });

  test("never drops the user's organisation for a link's cookie", async () => {
    const secret = 'sixteen characters or more';
    const keys = range(40).map(keyOf);
    const jar = cookieJar(earlierCookie('o1', keys, 'org'), earlierCookie('u1', keys));
    const link = signLink('https://shop.test', { overrides: { a: 'x'.repeat(900) }, secret });
    await site(experiments([0]), { links: { secret } }).visit(jar, { id: 'u1', org: 'o1' }, link);
    expect([storedFor(jar, 'o1', 'org').length, storedFor(jar, 'u1').length]).toEqual([40, 40]);
  });

  test.each([0, 1, 60])('is reached in responses that a proxy accepts, with %i assignments to move', async (count) => {
    const { visit } = site(experiments(range(count + 1)), { cookies: { domain: 'shop.example.com' } });
    const others = range(45).map((user) => earlierCookie(`${user}`.padEnd(32, 'f'), ['a']));
    const jar = cookieJar(earlierCookie('u1', range(count).map(keyOf)), ...others);
    for (let page = 0; page < 5; page++) await visit(jar, { id: 'u1' });
    expect([jar.header().length < 4096, storedFor(jar, 'u1').length]).toEqual([true, count + 1]);
  });

  test("moves a user's and an organisation's released cookies in responses that a proxy accepts", async () => {
    const { visit } = site({ ...experiments(range(66)), ...experiments(range(66, 100), 'org') });
    const ofOrganisation = earlierCookie('o1', range(65, 100).map(keyOf), 'org');
    const jar = cookieJar(earlierCookie('u1', range(65).map(keyOf)), ofOrganisation);
    for (let page = 0; page < 3; page++) await visit(jar, { id: 'u1', org: 'o1' });
    expect([storedFor(jar, 'u1').length, storedFor(jar, 'o1', 'org').length]).toEqual([66, 66]);
  });

  test("covers an override link's cookie", async () => {
    const secret = 'sixteen characters or more';
    const { visit } = site(experiments(range(10)), { links: { secret } });
    const jar = cookieJar();
    for (const user of range(12)) await visit(jar, { id: `u${user}` });
    await visit(jar, { id: 'u11' }, signLink('https://shop.test', { overrides: { a: 'x'.repeat(1200) }, secret }));
    expect([jar.header().length < 4096, storedFor(jar, 'u11').length]).toEqual([true, 10]);
  });
});

test("an assignment that is replaced is not hidden by Express's spelling of GrowthBook's cookie", async () => {
  const jar = cookieJar(earlierCookie('u1', [keyOf(1)]).replace('||', '%7C%7C'));
  await site(experiments([1, 2])).visit(jar, { id: 'u1' });
  expect([jar.slots(), storedFor(jar, 'u1')]).toEqual([['halyard_v2_kdd0d7_0;'], [keyOf(1), keyOf(2)]]);
});

test('after a `domain` is added, the visitor keeps their id and assignments, and no old cookie hides a write', async () => {
  const jar = cookieJar();
  const { anonymousId } = await site(experiments([1])).visit(jar);
  const later = site(experiments([1, 2]), { cookies: { domain: 'shop.test' } });
  for (let page = 0; page < 2; page++) expect((await later.visit(jar)).anonymousId).toBe(anonymousId);
  expect(storedFor(jar, anonymousId)).toEqual([keyOf(1), keyOf(2)]);
  expect(jar.slots()).toEqual([`${ID};shop.test`, expect.stringMatching(/_0;shop\.test$/)]);
});

describe('the id', () => {
  test.each([() => ({ id: 'ann' }), async () => ({ id: 'ann' })])(
    'is not written if nothing uses it',
    async (context) => {
      const { server } = serve({ context });
      for (const cookie of ['', `${ID}=earlier`]) {
        const responseHeaders = new Headers();
        await server.forward(get('/', cookie), { responseHeaders });
        expect([...responseHeaders]).toEqual([]);
        const flags = await server.forRequest(get('/', cookie), { responseHeaders });
        expect(flags.forPage()).not.toHaveProperty('anonymousId');
        expect([...responseHeaders]).toEqual([['cache-control', 'private']]);
      }
    },
  );

  test.each([null, undefined, ''])('is the user when `context` gives %p', async (nobody) => {
    const flags = await serve({ context: async () => nobody }).server.forRequest(get());
    expect(flags.setCookies()).toEqual([expect.stringContaining(`${ID}=${flags.context.id};`)]);
  });

  test('is renewed by a page that reads flags, and by nothing that could be cached or is an action', async () => {
    const { server } = serve();
    const cookie = `${ID}=earlier`;
    expect((await server.forRequest(get('/', cookie))).setCookies()).toEqual([
      `${ID}=earlier; Max-Age=15552000; Path=/; SameSite=lax; Secure`,
    ]);
    const responseHeaders = new Headers({ 'cache-control': 'public' });
    expect(await server.forward(get('/', cookie), { responseHeaders })).toBe(cookie);
    expect([...responseHeaders]).toEqual([['cache-control', 'public']]);
    expect(server.identify(get('/', cookie)).setCookies()).toEqual([]);
    const action = new Request('https://shop.test', { method: 'POST', headers: { cookie } });
    expect((await server.forRequest(action)).setCookies()).toEqual([]);
  });

  test('is replaced if it is too long to be ours', async () => {
    const flags = await serve().server.forRequest(get('/', `${ID}=${'x'.repeat(5000)}`));
    expect(flags.anonymousId).toMatch(/^\w{32}$/);
  });
});

describe('consent', () => {
  const consent = (request) => /consent=yes/.test(request.headers.get('cookie'));

  test('decides whether anything is stored, and withdrawing it deletes all of ours', async () => {
    const { visit } = site(experiments([1]), { consent });
    const jar = cookieJar('halyard_theme=dark');
    const refused = await visit(jar);
    expect([refused.setCookies(), refused.forPage().consent]).toEqual([[], false]);
    expect(refused.getValue(keyOf(1), '')).toMatch(/^[ab]$/);

    jar.keep('consent=yes');
    jar.keep(earlierCookie('u0', ['old']));
    const given = await visit(jar);
    expect([given.forPage().consent, storedFor(jar, given.anonymousId)]).toEqual([true, [keyOf(1)]]);

    jar.keep('consent=no');
    expect((await visit(jar)).anonymousId).not.toBe(given.anonymousId);
    expect(jar.header()).toBe('halyard_theme=dark; consent=no');
  });

  test('is withdrawn in responses that a proxy accepts, the id first', async () => {
    const { visit } = site({}, { consent, cookies: { domain: 'shop.example.com' } });
    const jar = cookieJar(...range(20).map((user) => earlierCookie(`${user}`.padEnd(32, 'f'), ['a'])), `${ID}=earlier`);
    expect((await visit(jar)).anonymousId).not.toBe('earlier');
    await visit(jar);
    expect(jar.header()).toBe('');
  });

  test("covers a sticky store of the app's own", async () => {
    const stickyBuckets = { getAssignments: () => null, saveAssignments: jest.fn() };
    const { visit } = site(experiments([1]), { consent, stickyBuckets });
    await visit(cookieJar());
    expect(stickyBuckets.saveAssignments).not.toHaveBeenCalled();
    await visit(cookieJar('consent=yes'));
    expect(stickyBuckets.saveAssignments).toHaveBeenCalledTimes(1);
  });

  test.each([() => 'no', async () => true, () => JSON.parse('')])('is only ever `true`, aloud %#', async (consent) => {
    const { visit, logger } = site({}, { consent });
    expect((await visit(cookieJar())).setCookies()).toEqual([]);
    expect(logger.error).toHaveBeenCalledTimes(1);
  });

  test('is not needed for middleware and its page to have one id', async () => {
    const [front, back] = [serve({ consent }).server, serve({ consent }).server];
    const request = get('/', 'cart=1');
    const cookies = await front.forward(request);
    const [inMiddleware, inPage] = [await front.forRequest(request), await back.forRequest(get('/', cookies))];
    expect([inPage.anonymousId, inPage.setCookies(), inMiddleware.setCookies()]).toEqual([
      inMiddleware.anonymousId,
      [],
      [],
    ]);
  });

  test('is unknown to a prerendered page', async () => {
    expect((await serve({ consent }).server.prerender()).forPage().consent).toBe('pending');
  });
});
