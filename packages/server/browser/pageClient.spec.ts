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

test('a name has one client, until a hot reload brings another backend', async ({ page }) => {
  await page.goto('/served');
  const steps = await page.evaluate(async () => {
    const steps = [pageClient({ ...options }, pageFlags) === client];
    const load = (label) => {
      const setup = () => (steps.push(`set up ${label}`), () => steps.push(`closed ${label}`));
      return pageClient({ name: 'shop', backend: localFlags({ label }), setup }, pageFlags);
    };
    load('first');
    steps.push(load('second').getValue('label', ''));
    await new Promise((resolve) => setTimeout(resolve));
    return steps;
  });
  expect(steps).toEqual([true, 'set up first', 'set up second', 'second', 'closed first']);
});

test('a second set-up without a name has its own flags, and leaves the first alone', async ({ page }) => {
  await page.goto('/served');
  const labels = await page.evaluate(async () => {
    const second = pageClient({ backend: localFlags({ label: 'second' }) });
    await new Promise((resolve) => setTimeout(resolve));
    options.backend.update({ label: 'still live' });
    return [pageClient(options) === client, client.getValue('label', ''), second.getValue('label', '')];
  });
  expect(labels).toEqual([true, 'still live', 'second']);
});
