import { expect, test } from '@playwright/test';
import { faultyServer } from '../../../test-support/faultyServer';
import { bundle, servePage } from '../../../test-support/page';

const cta = { defaultValue: 'none', rules: [{ key: 'trial', variations: ['a', 'b'], weights: [0, 1] }] };

let site: Awaited<ReturnType<typeof servePage>>;
let flags: Awaited<ReturnType<typeof faultyServer>>;

test.beforeAll(async () => {
  // StrictMode does its work in React's development build only.
  const options = { jsx: 'automatic', define: { 'process.env.NODE_ENV': '"development"' } } as const;
  site = await servePage(await bundle('packages/react/test/pages/strictApp.tsx', options));
});
test.beforeEach(async () => {
  flags = await faultyServer(() => ({ headers: { 'x-sse-support': 'enabled' }, body: { features: { cta } } }));
});
test.afterEach(() => flags.close());
test.afterAll(() => site.close());

for (const [title, query, streamsLeft] of [
  ['a client from a module', 'client=module', 1],
  ['a client from a component', 'client=component', 0],
  ['a client from a component and a suspending read', 'client=component&suspend', 0],
] as const) {
  test(`StrictMode gives one fetch, one stream and one exposure with ${title}`, async ({ page }) => {
    const problems: string[] = [];
    page.on('console', (message) => message.type() === 'info' || problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    const held = flags.hold();
    await page.goto(`${site.url}/?${query}&flags=${flags.url}`);
    await expect(page.locator('#app')).toHaveText(query.includes('suspend') ? 'waiting' : 'none');
    await expect.poll(() => held.length).toBe(1);
    expect(await page.evaluate('requests')).toHaveLength(1);
    flags.fault = undefined;
    held[0]();
    await expect(page.locator('#app')).toHaveText('b');

    await expect.poll(() => flags.streams.size).toBe(1);
    flags.write(`event: features\ndata: ${JSON.stringify({ features: { cta: { defaultValue: 'pushed' } } })}\n\n`);
    await expect(page.locator('#app')).toHaveText('pushed');
    expect(flags.streamRequests).toHaveLength(1);
    expect(await page.evaluate('exposures')).toEqual(['b']);

    await page.evaluate('root.unmount()');
    await expect.poll(() => flags.streams.size).toBe(streamsLeft);
    expect(problems).toEqual([]);
  });
}
