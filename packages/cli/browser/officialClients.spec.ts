import { expect, test } from '@playwright/test';
import { bundle, servePage } from '../../../test-support/page';
import { workbench } from '../test/halyard';

test.describe.configure({ mode: 'default' });

let bench, site;
test.beforeAll(async () => {
  bench = workbench();
  site = await servePage(await bundle(`${import.meta.dirname}/officialClients.ts`));
});
test.afterAll(async () => {
  bench.close();
  await site.close();
});

const flags = (title) => `
title: ${title}
pro: { defaultValue: false, rules: [{ condition: { plan: pro }, force: true }] }
layout: { defaultValue: a, rules: [{ variations: [a, b], weights: [0, 1] }] }
`;

for (const [name, path, exposures] of [
  ["GrowthBook's SDK", 'local', ['layout: b']],
  ["GrowthBook's SDK with remote evaluation", 'remote', ['layout: b']],
  ["OpenFeature's OFREP provider", 'ofrep', []],
]) {
  test(`${name} reads the flags from another origin, and hears of each save`, async ({ page }) => {
    const app = bench.project({ 'flags.yaml': flags('first') });
    const { url } = await app.serve('flags.yaml');
    const streaming = page.waitForResponse((response) => response.headers()['content-type'] === 'text/event-stream');
    await page.goto(`${site.url}/${path}?server=${url}`);
    await streaming;
    const values = () => page.evaluate(() => window.values?.());
    await expect.poll(values).toEqual({ title: 'first', pro: true, layout: 'b', exposures });
    for (const title of ['second', 'first']) {
      app.replace('flags.yaml', flags(title));
      await expect.poll(values).toEqual({ title, pro: true, layout: 'b', exposures });
    }
  });
}
