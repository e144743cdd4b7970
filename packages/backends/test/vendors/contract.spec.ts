import { expect } from '@playwright/test';
import { SDKS } from './fixture';
import { eventually, testOf } from './testOf';

const ann = { id: 'ann', context: { id: 'ann' } };

const ANN_ON_PRO = {
  posthog: { distinct_id: 'ann', person_properties: { plan: 'pro' } },
  launchdarkly: { kind: 'user', key: 'ann', plan: 'pro' },
  statsig: { userID: 'ann', custom: { plan: 'pro' } },
  amplitude: { user_id: 'ann', user_properties: { plan: 'pro' } },
  firebase: { id: 'ann', plan: 'pro' },
};

for (const sdk of SDKS) {
  const test = testOf(sdk);

  test(`${sdk}: flags change, and the user does through the client and through the SDK`, async ({ shop, page }) => {
    await shop.visit(ann);
    await eventually(shop.shown).toBe('ready: light for ann');

    await test.step('a change of the flags arrives', async () => {
      await shop.publish('dark');
      await eventually(shop.shown).toBe('ready: dark for ann');
    });

    await test.step("another user's values go at once, and a read meanwhile is not counted", async () => {
      const held = shop.hold();
      await page.evaluate(`void client.setContext({ id: 'bob' })`);
      await eventually(() => held.length).toBeGreaterThan(0);
      expect(
        await page.evaluate(`[client.status, client.keys(), client.getValue('${shop.key('color')}', '')]`),
      ).toEqual(['reconciling', [], '']);
      shop.mend();
      for (const release of held) release();
      await eventually(shop.shown).toBe('ready: dark for bob');
    });

    await test.step('the client follows the SDK', async () => {
      await page.evaluate(`identify('cy')`);
      await eventually(shop.shown).toBe('ready: dark for cy');
      expect(await page.evaluate('client.context')).toEqual({ id: 'cy' });
      await page.evaluate('logOut()');
      await eventually(shop.shown).toBe('ready: dark for nobody');
    });

    await test.step('a logout drops the values at once', async () => {
      await page.evaluate(`client.setContext({ id: 'ann' })`);
      const logOut = `client.setContext({}, { reset: true }), client.peek('${shop.key('theme')}').value`;
      expect(await page.evaluate(logOut)).toBe(null);
      await eventually(shop.shown).toBe('ready: dark for nobody');
    });

    await test.step('the default visitor after a logout is nobody to the SDK', async () => {
      await page.evaluate(`client.setContext({ id: 'ann' })`);
      await page.evaluate('void client.setContext(null)');
      await eventually(shop.shown).toBe('ready: dark for nobody');
    });

    const logInAndOut = ['reconciling', 'initializing'];
    const waits = ['initializing', 'reconciling', ...logInAndOut, ...logInAndOut, ...logInAndOut];
    expect(await page.evaluate('statuses')).toEqual(waits.flatMap((wait) => [wait, 'ready']));
    expect(await shop.exposures()).toEqual([]);
  });

  test(`${sdk}: an attribute that is added to the default visitor leaves the SDK its user @matrix`, async ({
    shop,
    page,
  }) => {
    const held = shop.hold();
    await shop.visit({ id: 'ann', autoStart: false });
    // Firebase's SDK takes no user as it is created.
    if (sdk === 'firebase') await page.evaluate(`identify('ann')`);
    await page.evaluate('client.start()');
    await eventually(() => held.length).toBeGreaterThan(0);
    await page.evaluate(`void client.updateContext({ locale: 'de' })`);
    shop.mend();
    for (const release of held) release();
    await eventually(shop.shown).toBe('ready: light for ann');
  });

  test(`${sdk}: a late reply for the last user is never served @matrix`, async ({ shop, page }) => {
    // Chromium's cache would make Amplitude's second request, to the same address, wait for the first.
    const session = await page.context().newCDPSession(page);
    await session.send('Network.enable');
    await session.send('Network.setCacheDisabled', { cacheDisabled: true });
    await shop.visit(ann);
    await eventually(shop.shown).toBe('ready: light for ann');
    await page.evaluate(`seen = [], client.subscribe('${shop.key('theme')}', ({ value }) => seen.push(value)), 0`);
    const held = shop.hold();
    await page.evaluate(`void client.setContext({ id: 'bob' })`);
    await eventually(() => held.length).toBe(1);
    shop.mend();
    await page.evaluate(`void client.setContext({ id: 'cy' })`);
    // The other SDKs ask for one user at a time.
    const overlaps = ['launchdarkly3', 'statsig', 'amplitude'].includes(sdk);
    if (overlaps) await eventually(shop.shown).toBe('ready: light for cy');
    const answered = page.waitForEvent('requestfinished', (request) => !request.url().match(/events|rgstr/));
    held[0]();
    await answered;

    await eventually(shop.shown).toBe('ready: light for cy');
    expect(await shop.read('theme')).toBe('light for cy');
    if (shop.hasExposures) await eventually(shop.exposures).toEqual(['theme cy']);
    expect(await page.evaluate('[seen, client.context]')).toEqual([[null, 'light for cy'], { id: 'cy' }]);
  });

  test(`${sdk}: outages end in error or stale, and never show another user's flags @matrix`, async ({ shop, page }) => {
    await test.step('a failed start is retried', async () => {
      shop.refuse();
      await shop.visit({ ...ann, timeout: 300 });
      await eventually(() => page.evaluate('client.error?.message')).toMatch(/gave no flags/);
      await eventually(shop.shown).toBe('error: fallback');
      shop.mend();
      await eventually(shop.shown).toBe('ready: light for ann');
    });

    await test.step('a failed refresh keeps the values', async () => {
      shop.refuse();
      await page.evaluate('client.refresh()');
      expect(await shop.shown()).toBe('stale: light for ann');
      shop.mend();
      Object.assign(shop.state, { theme: 'dark', version: 2 });
      await page.evaluate('client.refresh()');
      await eventually(shop.shown).toBe('ready: dark for ann');
    });

    await test.step("the SDK's cache serves the same user alone", async () => {
      shop.refuse();
      await shop.visit({ ...ann, timeout: 300 });
      // LaunchDarkly 3 has no cache, and Firebase asks nothing within its interval.
      const expected = { launchdarkly3: 'error: fallback', firebase: 'ready: dark for ann' }[sdk];
      await eventually(shop.shown).toBe(expected ?? 'stale: dark for ann');
      await page.evaluate(`client.setContext({ id: 'bob' })`);
      await eventually(shop.shown).toBe('error: fallback');
      await shop.visit({ id: 'bob', context: { id: 'bob' }, timeout: 300 });
      await eventually(() => page.evaluate('client.error?.message')).toMatch(/gave no flags/);
      await eventually(shop.shown).toBe('error: fallback');
      expect(await page.evaluate('statuses')).toEqual(['initializing', 'error']);
    });
  });

  test(`${sdk}: a client without a context takes the SDK's user, and can log them out @matrix`, async ({
    shop,
    page,
  }) => {
    await shop.visit({ id: 'ann', autoStart: false });
    if (sdk === 'firebase') await page.evaluate(`identify('ann')`);
    // As React's strict mode does.
    await page.evaluate('client.start(), client.stop(), client.start()');
    await eventually(shop.shown).toBe('ready: light for ann');
    expect(await page.evaluate('[client.context, statuses]')).toEqual([{ id: 'ann' }, ['initializing', 'ready']]);

    await page.evaluate(`client.updateContext({ plan: 'pro' })`);
    expect(shop.asked().at(-1)).toMatchObject(ANN_ON_PRO[sdk.replace(/\d/, '')]);
    await page.evaluate('client.setContext({}, { reset: true })');
    expect(await shop.shown()).toBe('ready: light for nobody');
    expect(JSON.stringify(shop.asked().at(-1))).not.toMatch(/"(ann|pro)"/);

    await page.evaluate(`client.stop(), identify('bob')`);
    await page.evaluate('client.start()');
    await eventually(shop.shown).toBe('ready: light for bob');
  });

  test(`${sdk}: a snapshot's value counts once the SDK agrees with it @matrix`, async ({ shop, page }) => {
    const flags = { [shop.key('theme')]: { value: 'light for ann' }, [shop.key('color')]: { value: 'green' } };
    const held = shop.hold();
    await shop.visit({ ...ann, bootstrap: { version: 1, status: 'ready', flags } });
    expect([await shop.read('theme'), await shop.read('color')]).toEqual(['light for ann', 'green']);
    await eventually(() => held.length).toBeGreaterThan(0);
    shop.mend();
    for (const release of held) release();
    await page.evaluate('client.ready({ fresh: true })');
    if (shop.hasExposures) await eventually(shop.exposures).toEqual(['theme ann']);
    expect(await page.evaluate('statuses')).toEqual(['ready']);
  });

  test(`${sdk}: only real reads reach the vendor, also under firstOf`, async ({ shop, page }) => {
    await shop.visit({ ...ann, builtIn: { banner: false, rows: 3 } });
    await eventually(shop.shown).toBe('ready: light for ann');
    const color = shop.key('color');
    await page.evaluate(`client.peek('banner'), client.dehydrate(), client.on('change', () => {}), 0`);
    await page.evaluate(`void mountDevtools(client, { open: true })`);
    await expect(page.getByText('banner', { exact: true })).toBeVisible();
    await page.evaluate(`client.override('${color}', 'red')`);
    expect(await shop.read('color')).toBe('red');

    const reads = `[client.isOn('legacy'), client.getValue('rows', 0), client.getFeature('constructor').errorCode]`;
    expect(await page.evaluate(reads)).toEqual([false, 3, 'FLAG_NOT_FOUND']);
    expect([await shop.read('theme'), await shop.read('theme')]).toEqual(['light for ann', 'light for ann']);
    if (shop.hasExposures) await eventually(shop.exposures).toEqual(['legacy ann', 'theme ann']);
  });
}
