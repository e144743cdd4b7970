import { expect, test } from '@playwright/test';
import { bundle, servePage } from '../../../test-support/page';

const STORED = {
  'halyard:v1:anonymous-id': 'earlier',
  'gbStickyBuckets__id||u1': '{"attributeName":"id","attributeValue":"u1","assignments":{"cta__0":"1"}}',
};
const features = { cta: { defaultValue: 'none', rules: [{ variations: ['a', 'b'], weights: [1, 0] }] } };

for (const kind of ['default', 'IndexedDB']) {
  test(`React Native's ${kind} AsyncStorage is left untouched and said to be unused, while flags load`, async ({
    page,
  }) => {
    const site = await servePage(await bundle(`${import.meta.dirname}/asyncStoragePage.ts`));
    const messages = [];
    page.on('console', (message) => messages.push(message.text()));
    page.on('pageerror', (error) => messages.push(error));
    await page.route('**/api/features/*', (route) => route.fulfill({ json: { features } }));
    await page.goto(site.url);

    const { ids, values, stored } = await page.evaluate(
      async ([kind, earlier]) => {
        const storage = storages[kind];
        await storage.setMany(earlier);
        const backend = growthbook({ apiHost: location.origin, clientKey: 'sdk-key' });
        const client = createClient({ backend, storage, stickyBuckets: true });
        await client.ready();
        const ids = [client.context.id, anonymousId({ storage })];
        const values = [client.getValue('cta', '')];
        await client.setContext({ id: 'u1' });
        client.setStorage(storage);
        values.push(client.getValue('cta', ''));
        await client.close();
        return { ids, values, stored: await storage.getMany(await storage.getAllKeys()) };
      },
      [kind, STORED] as const,
    );
    expect(ids).toEqual([expect.stringMatching(/^[0-9a-f]{32}$/), ids[0]]);
    expect([values, stored]).toEqual([['a', 'a'], STORED]);
    // The client, `anonymousId` and `setStorage` each say it once.
    expect(messages).toEqual(Array(3).fill(expect.stringContaining('`storage` is not used, as it is asynchronous')));
    await site.close();
  });
}
