// What holds for pages that are rendered for each request.
import { cookieStore } from 'halyard-flags';
import { setFlags } from 'halyard-flags/playwright';
import { signLink } from 'halyard-flags/server';
import { ann, bob } from './flagService';
import { ask, expect, ID_COOKIE, openTab, type Check } from './stage';

export const SECRET = 'a secret for this test app alone';

export const requestChecks: Record<string, Check> = {
  async "the HTML has each visitor's variant"(stage) {
    const { page, context, visitAs } = await openTab(stage, false);
    for (const visitor of [ann, bob]) {
      await visitAs(visitor);
      for (const [path, testId, text] of [
        ['/hooks', 'button', visitor.button],
        ['/hooks', 'inline', visitor.id],
        ['/gate', 'hero', visitor.hero],
        ['/gate?hero=0', 'hero', visitor.hero],
        ['/classic?button=0', 'button', visitor.button],
      ]) {
        await page.goto(path);
        await expect(page.getByTestId(testId)).toHaveText(text);
        // What is streamed in stays hidden until a script moves it.
        if (!stage.cacheComponents) await expect(page.getByTestId(testId)).toBeVisible();
      }
    }
    await context.close();
  },

  async 'a new visitor gets one id, one variant and one exposure'(_stage, tab) {
    const response = await tab.page.goto('/hooks');
    expect(response!.headers()['cache-control']).toMatch(/no-store|no-cache/);
    const id = await tab.anonymousId();
    await expect(tab.shown('inline')).toHaveText(id!);
    const button = await tab.shown('button').textContent();
    const inline = await tab.page.waitForFunction("window.exposures?.find((one) => one.startsWith('inline'))");
    await tab.expectExposures(`button ${button} ${id}`, (await inline.jsonValue()) as string);
    expect(await tab.seen('button')).toEqual([button]);
    expect(await tab.seen('inline')).toEqual([id]);
  },

  async 'a gate fires its exposure when it is shown, and once'(stage, tab) {
    await tab.visitAs(bob);
    await tab.page.goto('/plain');
    await tab.expectExposures();
    for (const name of ['gate', 'plain', 'gate']) await tab.follow(name);
    await tab.expectExposures(`hero b ${bob.id}`);
    expect(await tab.seen('hero')).toEqual(['b']);
    expect(stage.site.printed()).not.toContain('exposure: hero');
    await expect.poll(() => stage.service.openStreams('browser')).toBe(1);
  },

  async 'hooks and gates follow a change of flags'({ service }, tab) {
    await tab.visitAs(ann);
    await tab.page.goto('/gate');
    await expect.poll(() => service.openStreams('browser')).toBe(1);
    service.publish({ notice: { defaultValue: 'Closed' } });
    await expect(tab.shown('notice')).toHaveText('Closed');
    await tab.follow('account');
    await expect(tab.shown('button')).toHaveText('red');
    await expect.poll(() => service.openStreams('browser')).toBe(1);
    service.publish({ button: { defaultValue: 'blue' } });
    await expect(tab.shown('button')).toHaveText('blue');
  },

  async 'the server keeps an assignment that the browser has stored'(stage, tab) {
    await tab.visitAs(ann);
    await tab.page.goto('/gate');
    await tab.expectExposures(`hero a ${ann.id}`);
    const rules = [{ key: 'hero', variations: ['a', 'b'], weights: [0, 1] }];
    stage.service.publish({ hero: { rules } });
    await expect.poll(async () => (await ask(stage, '/gate', ann)).text()).toContain('data-testid="hero">b<');
    await tab.page.reload();
    await tab.expectExposures(`hero a ${ann.id}`);
    expect(await tab.seen('hero')).toEqual(['a']);
  },

  async 'signing in changes the user on both sides, and going back does not undo it'(_stage, tab) {
    await tab.visitAs(ann);
    await tab.page.goto('/gate');
    await tab.expectExposures(`hero a ${ann.id}`);
    await tab.follow('account');
    await tab.expectExposures(`hero a ${ann.id}`, `button red ${ann.id}`);
    await tab.page.getByLabel('User').fill(bob.id);
    await tab.page.getByRole('button', { name: 'Sign in' }).click();
    await expect(tab.shown('user')).toHaveText(bob.id);
    await expect(tab.shown('button')).toHaveText('green');
    await tab.page.goBack();
    await expect(tab.shown('hero')).toHaveText('b');
    await tab.expectExposures(`hero a ${ann.id}`, `button red ${ann.id}`, `button green ${bob.id}`, `hero b ${bob.id}`);
  },

  async "the app's own middleware keeps its headers and cookies"(stage) {
    const response = await ask(stage, '/api/check');
    const cookies = response.headers.getSetCookie().map((cookie) => cookie.split(';')[0].split('='));
    const id = Object.fromEntries(cookies)[ID_COOKIE];
    expect(await response.json()).toMatchObject({ ids: [id, id], own: 'forwarded' });
    expect(cookies).toContainEqual(['own', 'kept']);
    const sent = { cookies: cookies.map((pair) => pair.join('=')).join('; ') };
    const stored = await cookieStore().forRequest(sent).getAssignments('id', id);
    expect(stored?.assignments).toHaveProperty('beta__0');
  },

  async 'a guard that refuses reports its exposure and stores the assignment'(stage) {
    const response = await ask(stage, '/beta', ann);
    expect(response.status).toBe(403);
    expect(response.headers.getSetCookie().join()).toContain('beta__0');
    await expect.poll(stage.site.printed).toContain(`exposure: beta ${ann.id}`);
  },

  async "Playwright's overrides reach both sides"(_stage, tab) {
    await setFlags(tab.context, { button: 'pink', hero: 'b' });
    await tab.visitAs(ann);
    for (const [path, testId, text] of [
      ['/gate', 'hero', 'b'],
      ['/classic', 'button', 'pink'],
      ['/landing', 'button', 'pink'],
    ]) {
      await tab.page.goto(path);
      await tab.expectExposures();
      expect(await tab.seen(testId)).toEqual([text]);
    }
  },

  async 'a signed link shows its variant, also on a static page'({ site }, tab) {
    await tab.visitAs(ann);
    await tab.page.goto(signLink(`${site.url}/gate`, { overrides: { hero: 'b' }, secret: SECRET }));
    const notice = tab.page.getByRole('complementary', { name: 'Flag overrides' });
    await expect(notice).toBeVisible();
    expect(await tab.seen('hero')).toEqual(['b']);
    await tab.page.goto('/landing');
    await tab.expectExposures(`button red ${ann.id}`);
    expect(await tab.seen('hero')).toEqual(['b']);
    await notice.getByRole('button', { name: 'Turn off' }).click();
    await expect(tab.shown('hero')).toHaveText('a');
  },

  async 'the Pages Router keeps one user across its kinds of pages'(_stage, tab) {
    await tab.visitAs(bob);
    await tab.page.goto('/classic');
    await tab.expectExposures(`button green ${bob.id}`);
    for (const name of ['still', 'offer', 'classic']) await tab.follow(name);
    await tab.expectExposures(`button green ${bob.id}`);
    expect(await tab.seen('button')).toEqual(['green']);
    expect(await (await tab.page.request.get('/api/classic')).json()).toEqual({ id: bob.id, beta: true });
  },

  async 'a page that was built with no user gets one in the browser'(stage, tab) {
    await tab.visitAs(bob);
    for (const path of ['/browser', '/still', ...(stage.cacheComponents ? [] : ['/frozen'])]) {
      await tab.page.goto(path);
      await expect(tab.shown('button')).toHaveText('green');
      await tab.expectExposures(`button green ${bob.id}`);
    }
  },
};
