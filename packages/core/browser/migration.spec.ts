import { expect, test as base, type Page } from '@playwright/test';
import { bundle, servePage } from '../../../test-support/page';

const variations = ['classic', 'one-click', 'wallet'];

const payload = (weights: number[], bucketVersion = 2) => ({
  features: {
    checkout: {
      defaultValue: 'none',
      rules: [
        {
          key: 'checkout test',
          variations,
          meta: variations.map((key) => ({ key })),
          weights,
          hashVersion: 2,
          bucketVersion,
          fallbackAttribute: 'device',
        },
      ],
    },
  },
});

const BEFORE = payload([0.5, 0.5, 0]);
/** Whoever is bucketed anew gets a variation that nobody had. */
const AFTER = payload([0, 0, 1]);

const ids = ['u1', 'u2', 'u3', 'u4', 42, 'zoë@example.com', '利用者', 'a b;c=(d)%20"e"'];
const users = [...ids.map((id) => ({ id })), { device: 'd1' }];

const test = base.extend({
  async page({ page }, use) {
    const site = await servePage(await bundle(`${import.meta.dirname}/migrationPage.ts`));
    await page.goto(site.url);
    await use(page);
    await site.close();
  },
});

/** Loads the page anew, and gives what a release shows each user. */
async function visit(page: Page, release: string, store: string, flags: object, visitors: object[]) {
  await page.reload();
  return page.evaluate(
    async ({ release, store, flags, visitors }) => {
      const results: { value: string; sticky: boolean }[] = [];
      for (const visitor of visitors) results.push(await window['releases'][release](store, flags, visitor));
      return results;
    },
    { release, store, flags, visitors },
  );
}

// Halyard's cookies have a format of their own, which GrowthBook cannot read.
for (const [store, from, to] of [
  ['localStorage', 'growthbook', 'halyard'],
  ['localStorage', 'halyard', 'growthbook'],
  ['cookies', 'growthbook', 'halyard'],
]) {
  test(`assignments in ${store} survive the move from ${from} to ${to}, with new weights`, async ({ page }) => {
    const first = await visit(page, from, store, BEFORE, users);
    expect(new Set(first.map(({ value }) => value))).toEqual(new Set(['classic', 'one-click']));

    const kept = first.map(({ value }) => ({ value, sticky: true }));
    expect(await visit(page, to, store, AFTER, users)).toEqual(kept);

    const [signedIn, stranger] = await visit(page, to, store, AFTER, [{ id: 'new', device: 'd1' }, { id: 'other' }]);
    expect(signedIn).toEqual(kept.at(-1));
    expect(stranger).toEqual({ value: 'wallet', sticky: false });
    expect(await visit(page, to, store, payload([0, 0, 1], 3), [users[0]])).toEqual([stranger]);
  });
}
