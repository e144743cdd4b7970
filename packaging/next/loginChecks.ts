// What holds when users sign in and out. Ann's id is the browser's anonymous one, and Bob is the user.
import { ann, bob } from './flagService';
import { ask, expect, type Check, type Stage, type Tab } from './stage';

async function openAsBob({ site }: Stage, tab: Tab, path: string) {
  await tab.visitAs(ann);
  await tab.context.addCookies([{ name: 'user', value: bob.id, url: site.url, httpOnly: true }]);
  await tab.page.goto(path);
  await expect(tab.shown('button')).toHaveText('green');
  await expect.poll(tab.exposures).toContain(`button green ${bob.id}`);
}

async function signOut({ page }: Tab, to = '') {
  await page.getByLabel('Then').fill(to);
  await page.getByRole('button', { name: 'Sign out' }).click();
}

const signsOutOnto =
  (path: string, ...exposures: string[]): Check =>
  async (stage, tab) => {
    await openAsBob(stage, tab, '/members');
    await signOut(tab, path);
    await expect(tab.shown('button')).toHaveText('red');
    await tab.expectExposures(`beta true ${bob.id}`, `button green ${bob.id}`, `button red ${ann.id}`, ...exposures);
    expect(await tab.seenAt(path, 'button')).toEqual(['red']);
    expect(new URL(tab.page.url()).pathname).toBe(path);

    await tab.forgetSeen();
    await tab.page.goBack();
    await expect(tab.page.getByRole('heading', { name: 'Plain' })).toBeVisible();
    expect(await tab.seenAt('/members', 'button')).not.toContain('green');
  };

export const loginChecks: Record<string, Check> = {
  'a Server Action signs out onto a static page': signsOutOnto('/browser'),
  'a Server Action signs out onto a precomputed page': signsOutOnto('/landing', `hero a ${ann.id}`),

  async 'the Pages Router notices a sign-out, and a sign-in'(stage, tab) {
    await openAsBob(stage, tab, '/offer');
    await tab.follow('classic');
    await tab.context.clearCookies({ name: 'user' });
    await tab.forgetSeen();
    for (const name of ['still', 'offer']) await tab.follow(name);
    await tab.expectExposures(`button green ${bob.id}`, `button red ${ann.id}`);
    expect([await tab.seenAt('/still', 'button'), await tab.seenAt('/offer', 'button')]).toEqual([['red'], ['red']]);

    await tab.context.addCookies([{ name: 'user', value: bob.id, url: stage.site.url }]);
    await tab.forgetSeen();
    await tab.page.goBack();
    await expect(tab.shown('button')).toHaveText('green');
    expect(await tab.seenAt('/still', 'button')).toEqual(['green']);
  },

  async 'a failed request for the visitor shows no flags, and is tried again'(stage, tab) {
    await openAsBob(stage, tab, '/members');
    await tab.page.route('**/browser', (route) => route.fulfill({ status: 502 }), { times: 1 });
    await signOut(tab, '/browser');
    await expect(tab.shown('button')).toHaveText('red');
    expect(await tab.seenAt('/browser', 'button')).not.toContain('green');
    expect(tab.messages.splice(0)).toEqual([expect.stringContaining('502')]);
  },

  async 'a guarded page is left when the user signs out'(stage, tab) {
    await openAsBob(stage, tab, '/members');
    await signOut(tab);
    await expect(tab.page.getByRole('heading', { name: 'Plain' })).toBeVisible();
    await expect.poll(stage.site.printed).toContain(`exposure: beta ${ann.id}`);
  },

  async 'a guarded page is left when a kill switch flips'(stage, tab) {
    await openAsBob(stage, tab, '/members');
    await expect.poll(() => stage.service.openStreams('browser')).toBe(1);
    stage.service.publish({ beta: { defaultValue: false } });
    await expect(tab.page.getByRole('heading', { name: 'Plain' })).toBeVisible();
  },

  async 'without consent nothing is stored, and what was is deleted'({ site }, tab) {
    await tab.visitAs(ann);
    await tab.page.goto('/hooks');
    await expect.poll(() => tab.page.evaluate('localStorage.length')).not.toBe(0);
    await tab.context.addCookies([{ name: 'consent', value: 'no', url: site.url }]);
    for (const path of ['/browser', '/hooks', '/landing', '/classic']) {
      await tab.page.goto(path);
      await expect(tab.shown('button')).toHaveText(/red|green/);
      await tab.page.waitForFunction('window.client?.status === "ready"');
      await tab.page.evaluate('client.refresh()');
      const cookies = (await tab.context.cookies()).map(({ name }) => name);
      expect([cookies, await tab.page.evaluate('localStorage.length')], path).toEqual([['consent'], 0]);
    }
  },

  async 'consent keeps the id that the page has used'({ site }, tab) {
    const choose = (value: string) => tab.context.addCookies([{ name: 'consent', value, url: site.url }]);
    await choose('no');
    await tab.page.goto('/classic');
    const id = await (await tab.page.waitForFunction('window.client?.context.id')).jsonValue();
    await choose('yes');
    await tab.follow('still');
    await expect.poll(tab.anonymousId).toBe(id);
    expect(await tab.page.evaluate('client.context.id')).toBe(id);
  },

  async 'every response that has read flags is private'(stage) {
    for (const [path, expected] of [
      ['/api/check', /^private/],
      ['/api/cached', /^private, max-age=5$/],
      ['/api/classic', /^private/],
      ['/beta', /^private/],
      ['/classic', /no-store|no-cache/],
      ['/gate', /no-store|no-cache/],
    ] as const) {
      expect((await ask(stage, path, ann)).headers.get('cache-control'), path).toMatch(expected);
    }
  },

  async 'a visitor cannot claim another address where the middleware does not run'({ site }) {
    const headers = { 'x-halyard-url': 'https://other.test/staff' };
    expect(await (await fetch(`${site.url}/api/bare?a=1`, { headers })).text()).toMatch(/:\d+\/api\/bare\?a=1$/);
  },
};

/** Next.js prefetches in production alone. Before 16 its middleware is on the edge runtime, and cannot tell. */
export const prefetchChecks: Record<string, Check> = {
  async "the middleware's read counts for a click, and not for a prefetch"({ site, major }, tab) {
    if (major < 16) return;
    const visitor = { id: 'hovering' };
    await tab.visitAs(visitor);
    const prefetched = tab.page.waitForResponse(/\/trial\?_rsc/);
    await tab.page.goto('/teaser');
    await prefetched;
    expect(site.printed()).not.toContain(visitor.id);
    await tab.page.getByRole('link', { name: 'Try it' }).click();
    await expect.poll(site.printed).toContain(`exposure: beta ${visitor.id}`);
  },
};
