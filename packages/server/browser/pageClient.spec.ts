import { expect } from '@playwright/test';
import { test } from './site';

const idOn = async (page, path) => (await page.goto(path), page.evaluate(() => client.context.id));

for (const [first, second] of [
  ['/built', '/served'],
  ['/served', '/built'],
]) {
  test(`${first} and then ${second} have one visitor`, async ({ page }) => {
    const id = await idOn(page, first);
    expect(id).toMatch(/^\w{32}$/);
    expect(await idOn(page, second)).toBe(id);
  });
}

test('a window has one client, until a hot reload brings another backend', async ({ page }) => {
  await page.goto('/served');
  const steps = await page.evaluate(async () => {
    const steps = [pageClient({ ...options }, pageFlags) === client];
    const load = (label) => {
      const setup = () => (steps.push(`set up ${label}`), () => steps.push(`closed ${label}`));
      return pageClient({ backend: localFlags({ label }), setup }, pageFlags);
    };
    load('first');
    steps.push(load('second').getValue('label', ''));
    await new Promise((resolve) => setTimeout(resolve));
    return steps;
  });
  expect(steps).toEqual([true, 'set up first', 'set up second', 'second', 'closed first']);
});

test('a prerendered page leaves the user of an earlier page alone', async ({ page }) => {
  await page.goto('/served');
  const later = await page.evaluate(() => {
    providerProps(options, { ...pageFlags, context: { id: 'ada' } });
    const { context, bootstrap } = providerProps(options, { bootstrap: pageFlags.bootstrap });
    return { context, bootstrap };
  });
  expect(later).toEqual({ context: { id: 'ada' }, bootstrap: undefined });
});
