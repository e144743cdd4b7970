import { expect, test } from '@playwright/test';
import { listen } from '../../../test-support/listen';
import { servePage } from '../../../test-support/page';
import { chunksOf, showing } from '../test/inPage';

const BACKENDS = {
  ofrep: {
    allowed: 'content-type',
    reply: (value: string) => ({ flags: [{ key: 'theme', value }] }),
  },
  unleash: {
    allowed: 'authorization, content-type, unleash-sdk, unleash-appname, unleash-connection-id',
    reply: (name: string) => ({ toggles: [{ name: 'theme', enabled: true, variant: { name, enabled: true } }] }),
  },
};

for (const [name, { allowed, reply }] of Object.entries(BACKENDS)) {
  test(`${name} goes on without its tag where a service exposes ETag but does not allow If-None-Match`, async ({
    page,
  }) => {
    let theme = 'light';
    let refused = 0;
    const service = await listen(({ method, headers }, response) => {
      if (headers['access-control-request-headers']?.includes('if-none-match')) refused++;
      response.writeHead(200, {
        'access-control-allow-origin': '*',
        'access-control-allow-headers': allowed,
        'access-control-expose-headers': 'etag',
        etag: `"${theme}"`,
      });
      response.end(method === 'OPTIONS' ? '' : JSON.stringify(reply(theme)));
    });
    const backend = `${name}({ url: '${service.url}', clientKey: 'key', appName: 'shop' })`;
    const chunks = await chunksOf(showing(`import { ${name} } from 'halyard-flags/${name}';`, backend, 'theme', {}));
    const site = await servePage(chunks.get('/app.js')!);
    try {
      await page.goto(site.url);
      await expect(page.locator('body')).toHaveText('ready light');
      for (theme of ['dark', 'blue']) {
        await page.evaluate('client.refresh()');
        expect(await page.locator('body').textContent()).toBe(`ready ${theme}`);
      }
      expect(refused).toBe(1);
    } finally {
      await Promise.all([service.close(), site.close()]);
    }
  });
}
