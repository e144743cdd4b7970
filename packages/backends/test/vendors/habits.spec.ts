// What each vendor has of its own.
import { readFileSync } from 'node:fs';
import { expect, mergeTests } from '@playwright/test';
import { expect as expectFlags, setFlags, test as withFlags } from 'halyard-flags/playwright';
import { eventually, testOf } from './testOf';

const ann = { id: 'ann', context: { id: 'ann' } };

testOf('statsig', 'react.tsx')(
  'a committed render counts for each user, and a discarded one never',
  async ({ shop, page }) => {
    await shop.visit(ann);
    await page.evaluate('render(client)');
    await expect(page.locator('output')).toHaveText('blue');
    await eventually(shop.exposures).toEqual(['color ann']);
    await page.evaluate(`identify('bob')`);
    await eventually(shop.exposures).toEqual(['color ann', 'color bob']);
  },
);

mergeTests(testOf('statsig', 'react.tsx'), withFlags)(
  'the Playwright helpers override flags @matrix',
  async ({ shop, page }) => {
    await setFlags(page, { 'color.text': 'red' });
    await shop.visit(ann);
    await page.evaluate('render(client)');
    await expect(page.locator('output')).toHaveText('red');
    await expectFlags(page).toHaveEvaluatedFlag('color.text');
    await eventually(shop.shown).toBe('ready: light for ann');
    await shop.read('theme');
    await eventually(shop.exposures).toEqual(['theme ann']);
  },
);

for (const sdk of ['posthog', 'amplitude'] as const) {
  testOf(sdk)(`${sdk}: the fallback's type picks the variant or its payload @matrix`, async ({ shop, page }) => {
    await shop.visit(ann);
    await page.evaluate('client.ready()');
    const reads = `[
      client.getValue('color', {}), client.getValue('color', ''), client.isOn('color'), client.getFeature('color').variant,
      client.getValue('banner', false), client.getValue('legacy', true), client.getValue('legacy', 'none'),
    ]`;
    expect(await page.evaluate(reads)).toEqual([{ hex: '#00f' }, 'blue', true, 'blue', true, false, 'none']);
  });
}

const onPostHog = testOf('posthog');

onPostHog(
  "posthog: a logout keeps the visitor's refusal, and a visitor's id identifies nobody",
  async ({ shop, page }) => {
    await shop.visit(ann);
    await page.evaluate(`client.ready().then(() => sdk.opt_out_capturing())`);
    await page.evaluate(`client.setContext({ id: 'bob', anonymous: true }, { reset: true })`);
    expect(await shop.shown()).toBe('ready: light for nobody');
    expect(await page.evaluate('sdk.get_explicit_consent_status()')).toBe('denied');
  },
);

onPostHog('posthog: an SDK that is initialized late gets the context @matrix', async ({ shop, page }) => {
  await shop.visit({ id: 'uninitialized', context: { id: 'ann' }, timeout: 100 });
  await eventually(shop.shown).toBe('error: fallback');
  await page.evaluate(`seen = [], client.subscribe('theme', ({ value }) => seen.push(value)), init()`);
  await eventually(shop.shown).toBe('ready: light for ann');
  expect(await page.evaluate('seen')).toEqual(['light for ann']);
});

testOf('amplitude')("the stored note of a cache's owner still opens", async ({ shop, page }) => {
  const stored = JSON.parse(readFileSync(`${import.meta.dirname}/fixtures/cache-owner.v1.json`, 'utf8'));
  await page.addInitScript((entries) => Object.assign(localStorage, entries), stored);
  shop.hold();
  await shop.visit(ann);
  expect(await shop.shown()).toBe('stale: light for ann');
  await shop.visit({ id: 'bob', context: { id: 'bob' } });
  expect(await shop.shown()).toBe('initializing: fallback');
});

for (const sdk of ['launchdarkly4', 'launchdarkly3'] as const) {
  testOf(sdk)(
    `${sdk}: the stream opens after a failed start, and closes with the client @matrix`,
    async ({ shop, page }) => {
      shop.refuse();
      await shop.visit({ ...ann, timeout: 100 });
      await eventually(() => page.evaluate('client.error?.message')).toMatch(/gave no flags/);
      shop.mend();
      await eventually(shop.shown).toBe('ready: light for ann');
      await shop.publish('dark');
      await eventually(shop.shown).toBe('ready: dark for ann');
      await page.evaluate('client.close()');
      await eventually(() => shop.server.streams.size).toBe(0);
    },
  );
}

testOf('launchdarkly4')('launchdarkly4: cached flags are served while it starts @matrix', async ({ shop }) => {
  await shop.visit(ann);
  await eventually(shop.shown).toBe('ready: light for ann');
  const held = shop.hold();
  await shop.visit(ann);
  await eventually(shop.shown).toBe('stale: light for ann');
  await eventually(() => held.length).toBe(1);
  held[0]();
  await eventually(shop.shown).toBe('ready: light for ann');
});

testOf('amplitude')('amplitude: local flags and `setUser` are followed @matrix', async ({ shop, page }) => {
  await shop.visit(ann);
  await eventually(shop.shown).toBe('ready: light for ann');
  await page.evaluate(`sdk.start({ user_id: 'ann' })`);
  await eventually(() => page.evaluate(`client.peek('anns').value`)).toBe(true);
  await page.evaluate(`sdk.setUser({ user_id: 'bob' })`);
  await eventually(shop.shown).toBe('ready: light for bob');
  expect(await page.evaluate(`client.peek('anns').value`)).toBe(false);
});

testOf('statsig')(
  "statsig: `updateUserSync` is followed, and the new user's flags are fetched @matrix",
  async ({ shop, page }) => {
    await shop.visit(ann);
    await eventually(shop.shown).toBe('ready: light for ann');
    await page.evaluate(`void sdk.updateUserSync({ userID: 'bob' })`);
    await eventually(shop.shown).toBe('ready: light for bob');
    expect(await page.evaluate('statuses')).toEqual(['initializing', 'ready', 'reconciling', 'ready']);
  },
);

testOf('statsig')("the SDK's user does not displace a promised context @matrix", async ({ shop, page }) => {
  await shop.visit({ id: 'ann', autoStart: false });
  await page.evaluate(`client.start(), void client.setContext(new Promise((resolve) => (logIn = resolve)))`);
  await eventually(() => page.evaluate('sdk.loadingStatus')).toBe('Ready');
  await page.evaluate(`logIn({ id: 'bob' })`);
  await eventually(shop.shown).toBe('ready: light for bob');
});

testOf('statsig')(
  'as the next backend of `shadow`, an SDK counts nothing and is compared for the same user @matrix',
  async ({ shop, page }) => {
    await shop.visit({ ...ann, shadowed: { 'theme.text': 'old' } });
    expect(await shop.read('theme')).toBe('old');
    await eventually(() => page.evaluate('differences')).toEqual([['ann', 'light for ann']]);
    await page.evaluate(`identify('bob')`);
    await page.evaluate(`client.setContext({ id: 'bob' })`);
    await shop.read('theme');
    await eventually(() => page.evaluate('differences')).toEqual([
      ['ann', 'light for ann'],
      ['bob', 'light for bob'],
    ]);
    expect(await shop.exposures()).toEqual([]);
  },
);

onPostHog('posthog: a reset before the first flags is a logout @matrix', async ({ shop, page }) => {
  const held = shop.hold();
  await shop.visit({ id: 'ann' });
  await eventually(() => held.length).toBe(1);
  shop.mend();
  await page.evaluate('logOut()');
  held[0]();
  await eventually(shop.shown).toBe('ready: light for nobody');
  expect(await page.evaluate('[client.context, statuses]')).toEqual([{}, ['initializing', 'ready']]);
});

testOf('statsig')('statsig: a layer counts the parameters that are read @matrix', async ({ shop, page }) => {
  await shop.visit(ann);
  await page.evaluate('client.ready()');
  const reads = `[client.getValue('page.rows', 0), client.getFeature('page.toString').errorCode, client.peek('page').value]`;
  expect(await page.evaluate(reads)).toEqual([3, 'FLAG_NOT_FOUND', { title: 'Shop', rows: 3 }]);
  await eventually(shop.exposures).toEqual(['page.rows ann']);
  expect(await page.evaluate('client.keys()')).toEqual(['page.rows', 'page']);
});

const onFirebase = testOf('firebase');

onFirebase("firebase: the fallback's type gives the text its meaning @matrix", async ({ shop, page }) => {
  shop.state.extra = { rows: '1', sale: 'Yes', layout: '{"wide":true}' };
  await shop.visit(ann);
  await page.evaluate('client.ready()');
  const reads = `[
    client.getValue('rows', 0), client.getValue('rows', ''), client.isOn('sale'), client.isOn('legacy'),
    client.getValue('layout', {}), client.getFeature('color', 0).errorCode,
  ]`;
  expect(await page.evaluate(reads)).toEqual([1, '1', true, false, { wide: true }, 'TYPE_MISMATCH']);
});

onFirebase(
  "firebase: signals that the SDK refuses do not leave the last user's flags @matrix",
  async ({ shop, page }) => {
    await shop.visit({ ...ann, timeout: 300 });
    await eventually(shop.shown).toBe('ready: light for ann');
    await page.evaluate(`client.setContext({ id: 'bob', note: 'x'.repeat(501) })`);
    await eventually(() => page.evaluate('client.error.message')).toBe(
      'firebase gave no flags: the custom signals were refused',
    );
    expect(await shop.shown()).toBe('error: fallback');
    expect(await page.evaluate('sdk.settings.minimumFetchIntervalMillis')).toBe(12 * 3_600_000);
  },
);
