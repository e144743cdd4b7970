// The journeys that only a server-rendered app has. Like all others, they pass through nginx's cache.
import { expect } from '@playwright/test';
import { defineJourneys } from './journeys';
import { test } from './support/fixtures';

test.use({ setUp: { asksConsent: true, sticky: true } });

test.describe('with consent refused', () => {
  test.beforeEach(({ visitor }) => visitor.setCookie('consent', 'no'));
  test.afterEach(async ({ visitor }) => expect(await visitor.stored()).toEqual([]));
  defineJourneys({ remembersVisitors: false });
});

test('consent is given, and withdrawn', async ({ visitor }) => {
  await visitor.open('/');
  const offer = await visitor.sees('visitor', 'Home');
  const [{ unit }] = visitor.exposures();
  expect(await visitor.stored()).toEqual([]);

  await visitor.press('Accept cookies');
  await expect.poll(async () => (await visitor.cookies()).map(({ value }) => value)).toContain(unit);
  await visitor.reload();
  expect(await visitor.sees('visitor', 'Home')).toBe(offer);
  expect(visitor.exposures()).toMatchObject([{ unit }]);
  await visitor.press('Sign in as Ann');
  await visitor.sees('ann', 'Reports');
  await expect.poll(visitor.stored).toContain('halyard:v1:cache');
  await expect.poll(async () => (await visitor.cookies()).length).toBeGreaterThan(1);

  await visitor.press('Withdraw consent');
  await expect.poll(visitor.stored).toEqual([]);
  await visitor.press('Sign out');
  await visitor.sees('visitor', 'About');
  await visitor.reload();
  await visitor.sees('visitor', 'About');
  expect(visitor.exposures()[0].unit).not.toBe(unit);
  expect(await visitor.stored()).toEqual([]);
});

test('people who share a cache each get their own flags, and keep their own consent', async ({ newVisitor }) => {
  const [ann, bob, stranger] = [await newVisitor(), await newVisitor(), await newVisitor()];
  await ann.signedInAs('ann');
  await ann.setCookie('consent', 'yes');
  await bob.signedInAs('bob');

  for (const [visitor, name, cache] of [
    [ann, 'ann', 'MISS'],
    [bob, 'bob', 'HIT'],
    [stranger, 'visitor', 'HIT'],
  ] as const) {
    expect((await visitor.open('/about')).headers()['x-cache']).toBe(cache);
    await visitor.sees(name, 'About');
    await visitor.open('/reports');
    await visitor.sees(name, name === 'ann' ? 'Reports' : 'Home');
  }
  await expect.poll(ann.stored).not.toEqual([]);
  expect([await bob.stored(), await stranger.stored()]).toEqual([[], []]);
});
