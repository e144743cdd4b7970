import { expect, test } from '@playwright/test';
import { bundle, servePage } from '../../../test-support/page';

test('a chunk that fails at first is loaded later, and its flags follow the address', async ({ page }) => {
  const [script, body] = await Promise.all(
    ['lazyPage', 'lazyChunk'].map((name) => bundle(`${import.meta.dirname}/${name}.ts`)),
  );
  const site = await servePage(script);
  let requests = 0;
  await page.route('**/chunk.js*', (route) =>
    requests++ < 2 ? route.abort() : route.fulfill({ body, contentType: 'text/javascript' }),
  );
  await page.goto(site.url);
  const value = () => page.evaluate(() => client.getValue('cta', 'none'));
  await expect.poll(value).toBe('a');
  expect(await page.evaluate(() => (history.pushState(null, '', '?trial=1'), client.getValue('cta', '')))).toBe('b');
  await page.goBack();
  await expect.poll(value).toBe('a');
  await site.close();
});
