import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import { faultyServer } from '../../../test-support/faultyServer';
import { bundle, servePage } from '../../../test-support/page';
import { bulkAnswer, refetchEvent } from '../test/ofrep/wire';

test("ofrep and the official provider follow the same server's stream, across origins", async ({ page }) => {
  let theme = 'light';
  const eventStreams = [{ type: 'sse', endpoint: { requestUri: '/events' } }];
  const server = await faultyServer((request) =>
    bulkAnswer({ flags: [{ key: 'theme', value: theme, reason: 'STATIC' }], eventStreams }, request),
  );
  const site = await servePage(await bundle(fileURLToPath(new URL('ofrepApp.ts', import.meta.url))));
  try {
    await page.goto(`${site.url}/?url=${server.url}`);
    await expect.poll(() => page.evaluate('themes()')).toEqual(['light', 'light']);
    await expect.poll(() => server.streams.size).toBe(2);
    theme = 'dark';
    server.write(refetchEvent({ etag: 'v2' }));
    await expect.poll(() => page.evaluate('themes()')).toEqual(['dark', 'dark']);
    const prompted = () => server.requests.filter(({ url }) => url.endsWith('?flagConfigEtag=v2'));
    await expect.poll(prompted).toHaveLength(2);
    expect(prompted().map(({ headers }) => headers['if-none-match'])).toEqual(Array(2).fill(expect.any(String)));
  } finally {
    await Promise.all([server.close(), site.close()]);
  }
});
