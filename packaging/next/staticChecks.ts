// What holds for pages that are built once for each variant.
import { ann, bob, STORY } from './flagService';
import { ask, expect, openTab, type Check } from './stage';

export const staticChecks: Record<string, Check> = {
  async "a static page shows each visitor's variant without JavaScript"(stage) {
    const { page, context, visitAs, shown } = await openTab(stage, false);
    for (const visitor of [ann, bob]) {
      await visitAs(visitor);
      for (const path of ['/landing', '/alias', '/landing?hero=0&button=0']) {
        await page.goto(path);
        await expect(shown('hero')).toHaveText(visitor.hero);
        await expect(shown('button')).toHaveText(visitor.button);
        await expect(shown('story')).toHaveText(STORY);
        expect(await page.content()).not.toContain(visitor.id);
      }
      await page.goto('/offer');
      await expect(shown('button')).toHaveText(visitor.button);
    }
    await context.close();
  },

  async "a static page fires its own visitor's exposures, once"(_stage, tab) {
    for (const visitor of [ann, bob]) {
      await tab.visitAs(visitor);
      await tab.page.goto('/landing');
      await tab.expectExposures(`hero ${visitor.hero} ${visitor.id}`, `button ${visitor.button} ${visitor.id}`);
      expect([await tab.seen('hero'), await tab.seen('button')]).toEqual([[visitor.hero], [visitor.button]]);
      await tab.page.goto('/offer');
      await tab.expectExposures(`button ${visitor.button} ${visitor.id}`);
      expect(await tab.seen('button')).toEqual([visitor.button]);
    }
  },

  async 'a static page that is reached by a link counts when it is shown'(_stage, tab) {
    await tab.page.goto('/plain');
    await tab.expectExposures();
    await tab.follow('landing');
    const [id, hero, button] = [tab.anonymousId(), tab.shown('hero').textContent(), tab.shown('button').textContent()];
    await tab.expectExposures(`hero ${await hero} ${await id}`, `button ${await button} ${await id}`);
    expect(new URL(tab.page.url()).pathname).toBe('/landing');
  },

  async "a static page's gate follows the rules to a variant that was not built"({ service }, tab) {
    await tab.visitAs(bob);
    await tab.page.goto('/landing');
    await tab.expectExposures(`hero b ${bob.id}`, `button green ${bob.id}`);
    await expect.poll(() => service.openStreams('browser')).toBe(1);
    service.publish({ hero: { defaultValue: 'c' } });
    await expect(tab.shown('hero')).toHaveText('a');
    await tab.expectExposures(`hero b ${bob.id}`, `button green ${bob.id}`);
  },

  async 'a visitor can neither open a variant by its path nor forge a code'(stage) {
    const code = /data-code="(.+?)"/.exec(await (await ask(stage, '/landing', bob)).text())![1];
    expect(await (await ask(stage, `/unguarded/${code}`)).text()).toContain('data-testid="hero">b<');
    const forged = code.slice(0, 20) + Buffer.from('"red"\n"a"\n""').toString('base64url');
    for (const folder of ['variants', '%76ariants']) {
      const response = await ask(stage, `/${folder}/${code}/landing`, ann);
      expect([response.status, response.headers.get('location')]).toEqual([
        307,
        expect.stringMatching(/^(http:..[^/]+)?\/landing$/),
      ]);
    }
    for (const path of [`/variants/${forged}/landing`, `/unguarded/${forged}`]) {
      expect((await ask(stage, path, ann)).status, path).toBe(404);
    }
  },
};

/** These need a production build. */
export const cacheChecks: Record<string, Check> = {
  async "variants come from Next.js's cache, and are closed to other caches"(stage) {
    for (const path of ['/landing', '/offer']) {
      const { headers } = await ask(stage, path, bob);
      expect(headers.get('x-nextjs-cache'), path).toBe('HIT');
      expect(headers.get('cache-control'), path).toBe('private, no-cache');
    }
  },

  async 'a page that reads no flags is static'(stage) {
    const { headers } = await ask(stage, '/', bob);
    expect(headers.get('x-nextjs-cache')).toBe('HIT');
    expect(headers.get('cache-control')).toContain('s-maxage');
  },
};
