// One table of cases for every server: the plain one, Next.js, Nuxt and Angular, each behind nginx's cache.
import { randomBytes } from 'node:crypto';
import { expect } from '@playwright/test';
import { signLink } from 'halyard-flags/server';
import { EXPERIMENTS, TRIALS } from './apps/shared/keys';
import { test } from './support/fixtures';
import { trials } from './support/flags';
import { get, ID_COOKIE, releasedStickyCookie } from './support/http';
import { PUBLIC_ORIGIN } from './support/nginx';
import { entriesIn, ofKind } from './support/record';
import { LINK_SECRET, startSite, type Site } from './support/site';
import type { Visitor } from './support/visitor';

/** Each kind of response that a server can make from a visitor's flags. With `?shared`, the app calls it public. */
const PERSONAL_PATHS = {
  plain: ['/handler', '/handler?shared', '/streamed', '/streamed?shared'],
  next: ['/handler', '/handler?shared', '/from-middleware', '/api/classic', '/server-component'],
  nuxt: ['/handler', '/handler?shared', '/server-component'],
  angular: [],
};

const CRAWLER = 'Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)';
const SECRET_FLAG = /fraud-threshold|above-9000/;

const newId = () => randomBytes(16).toString('hex');
const sessionOf = ({ accounts }: Site, name: string) => `session=${accounts.openSession(name)}`;
const logOf = ({ app }: Site) => entriesIn(app.printed().split('\n').slice(0, -1));
const headerBytes = async (visitor: Visitor) =>
  (await visitor.cookies()).map(({ name, value }) => `${name}=${value}`).join('; ').length;

/** The exposures that the server has counted for a unit. A later visitor's shows that its log has come this far. */
async function countedOnServer(site: Site, unit: string) {
  const exposuresOf = (id: string) => ofKind(logOf(site), 'exposure').filter((exposure) => exposure.unit === id);
  const later = newId();
  await get(`${site.app.url}/loaded`, { cookie: `${ID_COOKIE}=${later}` });
  await expect.poll(() => exposuresOf(later)).not.toEqual([]);
  return exposuresOf(unit);
}

/** Publishes flags, and waits until the server gives a new visitor this value of the first trial. */
async function publish(site: Site, flags: object, firstTrial: string) {
  await expect.poll(() => site.service.openStreams('server')).toBeGreaterThan(0);
  site.service.publish(flags);
  await expect.poll(async () => (await get(`${site.app.url}/experiments`)).text(TRIALS[0])).toBe(firstTrial);
}

test.describe('a visitor cannot choose their own flags', () => {
  test('an address forces no variation', async ({ visitor, site }) => {
    await visitor.open('/experiments?sort=1');
    await expect.poll(() => site.service.openStreams('browser')).toBe(1);
    await visitor.sees('visitor', 'Experiments');
    await expect(visitor.text('sort')).toHaveText('newest');
    expect(visitor.frames().flatMap(({ values }) => values)).not.toContain('cheapest');
  });

  test('by default no assignment is read or written', async ({ visitor }) => {
    const id = newId();
    const edited = releasedStickyCookie(id, { sort__0: '1', perk__0: '1' });
    await visitor.setCookie(ID_COOKIE, id);
    await visitor.setCookie(edited.name, edited.value);
    await visitor.open('/experiments');
    await visitor.sees('visitor', 'Experiments');
    await expect(visitor.page.locator('#sort, #perk')).toHaveText(['newest', 'none']);
    const others = (await visitor.cookies()).filter(({ name }) => name !== ID_COOKIE);
    expect(others).toMatchObject([edited]);
  });

  test.describe(() => {
    test.use({ settings: { sticky: true } });

    test('an edited cookie gets nobody past a condition', async ({ visitor, site }) => {
      const edited = releasedStickyCookie(site.accounts.user('bob').id, { perk__0: '1' });
      await visitor.signedInAs('bob');
      await visitor.setCookie(edited.name, edited.value);
      await visitor.open('/experiments');
      await expect.poll(() => site.service.openStreams('browser')).toBe(1);
      await visitor.sees('bob', 'Experiments');
      await expect(visitor.text('perk')).toHaveText('none');
      expect(visitor.frames().flatMap(({ values }) => values)).not.toContain('upgrade');
    });

    test('a user who leaves the paid plan loses its variation', async ({ visitor, site }) => {
      await visitor.signedInAs('ann');
      await visitor.open('/experiments');
      await visitor.sees('ann', 'Experiments');
      await expect(visitor.text('perk')).toHaveText('discount');
      await expect.poll(visitor.cookies).not.toEqual([]);
      site.accounts.user('ann').plan = 'free';
      await visitor.reload();
      await visitor.sees('ann', 'Experiments');
      await expect(visitor.text('perk')).toHaveText('none');
    });
  });

  test("a header of the visitor's own names no id", async ({ nginx }) => {
    const chosen = newId();
    const { body, cookies } = await get(nginx.url, { 'x-halyard-request': chosen });
    expect(cookies).toEqual([expect.stringContaining(ID_COOKIE)]);
    expect(body + cookies).not.toContain(chosen);
  });
});

test.describe('where the browser has no backend', () => {
  const keys = ['greeting', 'offer', 'reports', 'editor', ...EXPERIMENTS];

  test.describe(() => {
    test.use({ settings: { serverOnly: true, keys } });

    test('it gets the listed flags alone, and a read of another is logged', async ({ visitor }) => {
      const bodies: Promise<string>[] = [];
      visitor.page.on('response', (response) => bodies.push(response.text().catch(() => '')));
      // The server has rendered the flag that the app forgot to list, which Vue notices too.
      visitor.expectProblems(/workspace/, /Hydration completed but contains mismatches/);
      await visitor.signedInAs('ann');
      await visitor.open('/reports');
      await visitor.sees('ann', 'Reports');
      await expect(visitor.text('workspace')).toHaveText('loading');
      await expect.poll(() => visitor.problems).toContainEqual(expect.stringContaining('workspace'));
      await visitor.open('/about');
      await visitor.page.waitForLoadState('networkidle');

      const received = (await Promise.all(bodies)).join('\n');
      expect(received).toContain('ann-hello');
      expect(received.match(SECRET_FLAG)).toBeNull();
    });
  });

  test.describe(() => {
    test.use({ settings: { serverOnly: true, keys: 'all' } });

    test('it gets every flag if the app says so', async ({ nginx }) => {
      expect((await get(nginx.url)).body).toMatch(SECRET_FLAG);
    });
  });

  test('an app that does not say which flags it gets is told to, and gives none away', async ({ build, variant }) => {
    const site = await startSite(build, variant, { serverOnly: true }).catch(String);
    // A server that can tell at once refuses to start.
    if (typeof site === 'string') return expect(site).toContain('`keys`');
    try {
      expect((await get(site.app.url)).body.match(SECRET_FLAG)).toBeNull();
      await expect.poll(site.app.errors).toContain('`keys`');
    } finally {
      await site.stop();
    }
  });
});

test.describe('a signed link', () => {
  const link = (origin: string) =>
    signLink(`${origin}/?tab=2`, { overrides: { workspace: 'linked' }, secret: LINK_SECRET });

  test('leaves the address and the page, and Back does not turn it on again', async ({ visitor, nginx }) => {
    const address = link(nginx.url);
    const seal = address.split('.').at(-1)!;
    const response = await visitor.open(address);
    await expect(visitor.text('workspace')).toHaveText('linked');
    await expect(visitor.page).toHaveURL(`${nginx.url}/?tab=2`);
    expect(await response.text()).not.toContain(seal);
    await visitor.sees('visitor', 'Home');

    await visitor.open('/experiments');
    await visitor.sees('visitor', 'Experiments');
    await visitor.load(() => visitor.press('Turn off'));
    await expect(visitor.text('workspace')).toHaveText('none');
    await expect.poll(visitor.stored).not.toContain('halyard_link_v1');
    await visitor.load(() => visitor.page.goBack());
    await expect(visitor.page).toHaveURL(`${nginx.url}/?tab=2`);
    await visitor.sees('visitor', 'Home');
    await expect(visitor.text('workspace')).toHaveText('none');
  });

  test('is kept by no cache, and leads to the public address', async ({ nginx }) => {
    const { status, headers, cookies } = await get(link(nginx.httpsUrl));
    expect(status).toBe(303);
    expect(new URL(headers.get('location')!, PUBLIC_ORIGIN).href).toBe(`${PUBLIC_ORIGIN}/?tab=2`);
    expect(headers.get('cache-control')).toMatch(/private|no-store/);
    expect(cookies).toContainEqual(expect.stringMatching(/^halyard_link_v1=.*; Secure/));
  });
});

test.describe('cookies', () => {
  test('behind a proxy that ends HTTPS they are Secure, and the page names no inner host', async ({ nginx, site }) => {
    const { body, cookies } = await get(nginx.httpsUrl);
    expect(cookies).toEqual([expect.stringMatching(/; Secure/)]);
    expect(body).not.toContain(`:${new URL(site.app.url).port}/`);
    expect((await get(nginx.url)).cookies).toEqual([expect.not.stringMatching(/; Secure/)]);
  });

  test('an id that nothing uses is not written', async ({ visitor }) => {
    await visitor.signedInAs('ann');
    for (const [path, heading] of [
      ['/', 'Home'],
      ['/about', 'About'],
    ]) {
      await visitor.open(path);
      await visitor.sees('ann', heading);
    }
    expect(await visitor.cookies()).toEqual([]);
  });

  test('the id is renewed, but only by a response that is private anyway', async ({ nginx }) => {
    const cookie = `${ID_COOKIE}=${newId()}`;
    expect((await get(nginx.url, { cookie })).cookies).toEqual([
      expect.stringMatching(`^${cookie};.*Max-Age=15552000`),
    ]);
    const shared = await get(`${nginx.url}/about`, { cookie });
    expect(shared.cookies).toEqual([]);
    expect(shared.headers.get('cache-control')).toContain('s-maxage');
  });

  test.describe(() => {
    test.use({ settings: { cookieDomain: 'shop.localhost' } });

    test('a domain that is added to a live site keeps each visitor whole', async ({ newVisitor, nginx }) => {
      // Browsers take every name under `localhost` for the loopback address.
      const at = (name: string) => nginx.url.replace('127.0.0.1', `${name}.shop.localhost`);
      const visitor = await newVisitor({ baseURL: at('www') });
      const id = newId();
      await visitor.setCookie(ID_COOKIE, id);
      for (const name of ['www', 'app']) {
        await visitor.open(at(name));
        await visitor.sees('visitor', 'Home');
        expect(visitor.exposures()).toMatchObject([{ unit: id }]);
      }
      expect(await visitor.cookies()).toMatchObject([{ value: id, domain: '.shop.localhost' }]);
    });
  });

  test.describe('with stickiness', () => {
    test.use({ settings: { sticky: true } });

    test('a released cookie still opens, and what is written holds no JSON', async ({ visitor }) => {
      const id = newId();
      const released = releasedStickyCookie(id, { sort__0: '1' });
      await visitor.setCookie(ID_COOKIE, id);
      await visitor.setCookie(released.name, released.value);
      for (let visit = 0; visit < 2; visit++) {
        await visitor.open('/experiments');
        await visitor.sees('visitor', 'Experiments');
        expect(visitor.frames().flatMap(({ values }) => values)).not.toContain('newest');
        await expect(visitor.text('sort')).toHaveText('cheapest');
      }
      for (const { name, value } of await visitor.cookies()) expect(name + value).not.toMatch(/[{}"|]|%22|%7B/i);
    });

    test('twenty users of one browser stay within the budget', async ({ visitor, site }) => {
      for (let number = 0; number < 20; number++) {
        await visitor.signedInAs(`user${number}`);
        expect((await visitor.open('/experiments')).status()).toBe(200);
        await expect.poll(() => visitor.exposures().length).toBe(EXPERIMENTS.length + 1);
        expect(await headerBytes(visitor)).toBeLessThanOrEqual(4096);
      }

      await publish(site, trials(0, 1), '0-b');
      for (const name of ['user19', 'user18']) {
        await visitor.signedInAs(name);
        await visitor.open('/experiments');
        await expect(visitor.page.locator('[id^=trial]')).toHaveText(TRIALS.map(() => '0-a'));
      }
    });

    test('ended experiments make room for running ones', async ({ visitor, site }) => {
      const ROUNDS = 14;
      await visitor.open('/experiments');
      for (let round = 1; round <= ROUNDS; round++) {
        await expect.poll(() => site.service.openStreams('browser')).toBe(1);
        site.service.publish(trials(round, 0));
        await expect.poll(() => visitor.exposures().filter(({ value }) => value === `${round}-a`)).toHaveLength(10);
        expect(await headerBytes(visitor)).toBeLessThanOrEqual(4096);
      }

      await publish(site, trials(ROUNDS, 1), `${ROUNDS}-b`);
      await visitor.reload();
      await expect(visitor.page.locator('[id^=trial]')).toHaveText(TRIALS.map(() => `${ROUNDS}-a`));
      expect(visitor.frames().flatMap(({ values }) => values)).not.toContain(`${ROUNDS}-b`);
    });
  });

  test.describe('on a site that asks for consent', () => {
    test.use({ settings: { asksConsent: true, sticky: true } });

    test('no response sets one without consent', async ({ nginx, build }) => {
      for (const path of ['/', '/about', '/reports', '/loaded', ...PERSONAL_PATHS[build]]) {
        expect.soft((await get(nginx.url + path)).cookies, path).toEqual([]);
      }
      const { cookies } = await get(nginx.url, { cookie: 'consent=yes' });
      expect(cookies).toEqual([expect.stringContaining(ID_COOKIE)]);
    });

    test('the server deletes them once consent is withdrawn, and does not use them', async ({ nginx }) => {
      const id = newId();
      const sticky = releasedStickyCookie(id, { sort__0: '1' });
      const cookie = `consent=no; ${ID_COOKIE}=${id}; ${sticky.name}=${sticky.value}`;
      const { body, cookies, text } = await get(`${nginx.url}/experiments`, { cookie });
      expect(text('sort')).toBe('newest');
      expect(body).not.toContain(id);
      expect(cookies.filter((header) => !/Max-Age=0/i.test(header))).toEqual([]);
      expect(new Set(cookies.map((header) => header.split('=')[0]))).toEqual(new Set([ID_COOKIE, sticky.name]));
    });

    test('the browser stores only while it has consent', async ({ visitor }) => {
      await visitor.open('/about');
      await visitor.sees('visitor', 'About');
      expect(await visitor.stored()).toEqual([]);
      const [{ unit }] = visitor.exposures();

      await visitor.press('Accept cookies');
      await expect.poll(visitor.cookies).toContainEqual(expect.objectContaining({ name: ID_COOKIE, value: unit }));
      await visitor.open('/experiments');
      await visitor.sees('visitor', 'Experiments');
      await expect.poll(visitor.stored).toContain('halyard:v1:cache');

      await visitor.press('Withdraw consent');
      await expect.poll(visitor.stored).toEqual([]);
    });
  });
});

test.describe('exposures', () => {
  test.use({ settings: { sticky: true } });

  test('a flag that a loader reads and the page shows counts once', async ({ visitor, site }) => {
    visitor.checksOwnExposures();
    await visitor.open('/loaded');
    await expect(visitor.heading).toHaveText(/^visitor-[ab]$/);
    await visitor.sees('visitor', (await visitor.heading.textContent())!);
    await expect.poll(() => site.service.openStreams('browser')).toBe(1);
    const { value: id } = (await visitor.cookies()).find(({ name }) => name === ID_COOKIE)!;
    expect([...(await countedOnServer(site, id)), ...visitor.exposures()]).toMatchObject([{ unit: id }]);
  });

  test('a flag that a server component shows counts once', async ({ visitor, site, build }) => {
    test.skip(!PERSONAL_PATHS[build].includes('/server-component'), 'It has no server components.');
    visitor.checksOwnExposures();
    await visitor.signedInAs('ann');
    await visitor.open('/server-component');
    await expect(visitor.text('sort')).toHaveText('newest');
    await expect.poll(() => site.service.openStreams('browser')).toBe(1);
    const onServer = await countedOnServer(site, site.accounts.user('ann').id);
    const counted = () => [...onServer, ...visitor.exposures()].map(({ experiment }) => experiment).sort();
    await expect.poll(counted).toEqual(['offer-ann', 'sort']);
  });

  test('a prefetch counts and stores nothing, until its page is shown', async ({ visitor, site, nginx }) => {
    const { id } = site.accounts.user('ann');
    const address = `${nginx.url}/loaded`;
    expect((await get(address, { 'sec-purpose': 'prefetch' })).cookies).toEqual([]);
    const prefetched = await get(address, { 'sec-purpose': 'prefetch', cookie: sessionOf(site, 'ann') });
    expect(prefetched.cookies).toEqual([]);
    expect(await countedOnServer(site, id)).toEqual([]);

    await visitor.signedInAs('ann');
    // The server takes this request for a prefetch too, but its response is shown.
    await visitor.page.route(address, (route, request) =>
      route.continue({ headers: { ...request.headers(), purpose: 'prefetch' } }),
    );
    await visitor.open(address);
    await visitor.page.unrouteAll();
    await visitor.sees('ann', prefetched.text('offer')!);
    expect(visitor.exposures()).toMatchObject([{ unit: id }]);
    expect(await countedOnServer(site, id)).toEqual([]);
  });

  test('a crawler is served as anybody, and counts and stores nothing', async ({ newVisitor, site }) => {
    const crawler = await newVisitor({ userAgent: CRAWLER });
    crawler.checksOwnExposures();
    await countedOnServer(site, 'nobody');
    const before = ofKind(logOf(site), 'exposure').length;
    await crawler.open('/loaded');
    await expect(crawler.text('offer')).toHaveText(/^visitor-[ab]$/);
    await expect.poll(() => site.service.openStreams('browser')).toBe(1);
    expect(crawler.exposures()).toEqual([]);
    expect(await crawler.cookies()).toEqual([]);
    // Each call of `countedOnServer` adds one of its own.
    await countedOnServer(site, 'nobody');
    expect(ofKind(logOf(site), 'exposure')).toHaveLength(before + 1);
  });
});

test.describe('caches', () => {
  test('every response that depends on the visitor is private', async ({ nginx, site, build }) => {
    // With an id already, a visitor need get no cookie, which alone would keep nginx from storing the response.
    const as = (name: string) => ({ cookie: `${sessionOf(site, name)}; ${ID_COOKIE}=${newId()}` });
    for (const path of ['/', '/loaded', ...PERSONAL_PATHS[build]]) {
      for (const name of ['ann', 'bob']) {
        const { headers, body } = await get(nginx.url + path, as(name));
        expect.soft(body.match(/(ann|bob)-hello/)?.[1], path).toBe(name);
        expect.soft(headers.get('cache-control') ?? '', path).toMatch(/private/);
        expect.soft(headers.get('cache-control') ?? '', path).not.toMatch(/public|s-maxage/);
        expect.soft(headers.get('cdn-cache-control') ?? '', path).not.toMatch(/max-age=600/);
      }
    }

    const refused = await get(`${nginx.url}/reports`, as('bob'));
    expect(refused.headers.get('location')).toBeTruthy();
    expect(refused.headers.get('cache-control')).toMatch(/private/);
    expect((await get(`${nginx.url}/reports`, as('ann'))).status).toBe(200);
  });

  test('a static page is shared, and each visitor still gets their flags', async ({ newVisitor }) => {
    for (const [name, cache] of [
      ['ann', 'MISS'],
      ['bob', 'HIT'],
      ['visitor', 'HIT'],
    ]) {
      const visitor = await newVisitor();
      if (name !== 'visitor') await visitor.signedInAs(name);
      const response = await visitor.open('/about');
      expect(response.headers()['x-cache']).toBe(cache);
      expect((await response.text()).match(/(ann|bob)-hello|(ann|bob|visitor)-[ab]\b/)).toBeNull();
      await visitor.sees(name, 'About');
    }
  });

  test('a page that names nobody asks again after a 502, and counts no stranger meanwhile', async ({
    visitor,
    build,
  }) => {
    visitor.expectProblems(/502/);
    await visitor.signedInAs('ann');
    const refused = new Set<string>();
    await visitor.page.route('**', (route, request) => {
      const asksForUser = request.headers()['x-halyard-visitor'] || request.url().endsWith('/account/me');
      if (!asksForUser || refused.has(request.url())) return route.continue();
      refused.add(request.url());
      return route.fulfill({ status: 502 });
    });
    for (const path of build === 'nuxt' ? ['/about', '/in-browser'] : ['/about']) {
      refused.clear();
      await visitor.open(path);
      await visitor.sees('ann', 'About');
      expect(refused.size).toBeGreaterThan(0);
      expect(visitor.exposures()).toMatchObject([{ experiment: 'offer-ann' }]);
    }
  });
});

test.describe('faults of the flag service', () => {
  test.use({ newSite: true });

  const evaluations = ({ service }: Site) => service.requests.filter(({ method }) => method === 'POST');

  test.describe(() => {
    test.use({ settings: { lazy: true, pollInterval: 100 } });

    test('a 403 on a poll does not end the server', async ({ nginx, site }) => {
      expect((await get(nginx.url)).text('greeting')).toBe('visitor-hello');
      site.service.fail(403);
      await expect.poll(() => ofKind(logOf(site), 'error')).not.toEqual([]);
      expect((await get(nginx.url)).text('greeting')).toBe('visitor-hello');
      expect(site.app.errors()).not.toMatch(/unhandled/i);
    });
  });

  test.describe(() => {
    test.use({ settings: { remote: true, timeout: 1000 } });

    for (const fault of ['hang', 503] as const) {
      const title = fault === 'hang' ? 'hangs' : `answers ${fault}`;
      test(`a remote service that ${title} is left alone until a probe finds it back`, async ({ nginx, site }) => {
        const PAGES = 12;
        const greeting = async () => (await get(nginx.url)).text('greeting');
        await expect.poll(greeting).toBe('visitor-hello');
        const [requests, errors] = [evaluations(site).length, ofKind(logOf(site), 'error').length];

        site.service.fail(fault);
        for (let page = 0; page < PAGES; page++) expect(await greeting()).toBe('loading');
        expect(evaluations(site).length - requests).toBeLessThan(PAGES / 2);

        site.service.recover();
        await expect.poll(greeting, { timeout: 30_000 }).toBe('visitor-hello');
        expect(ofKind(logOf(site), 'error').length - errors).toBeLessThanOrEqual(1);
      });
    }
  });

  test.describe(() => {
    test.use({ settings: { remote: true, pollInterval: 20 } });

    test('a remote service is asked about visitors, and never polled for nobody', async ({ nginx, site }) => {
      for (let page = 0; page < 5; page++) expect((await get(nginx.url)).text('greeting')).toBe('visitor-hello');
      const asked = evaluations(site).map(({ body }) => JSON.parse(body).attributes.id);
      expect(asked).toEqual(Array(5).fill(expect.any(String)));
    });
  });
});
