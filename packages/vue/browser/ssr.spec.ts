import { expect, test as base } from '@playwright/test';
import { createClient, localFlags, serializeSnapshot } from 'halyard-flags';
import { renderToString } from 'vue/server-renderer';
import { listen } from '../../../test-support/listen';
import { bundle } from '../../../test-support/page';
import { createPage } from './app';

const NOTICE = '</script><!-- on sale';

const payload = (variant: string, notice = NOTICE) => ({
  features: {
    notice: { defaultValue: notice },
    checkout: {
      defaultValue: 'classic',
      rules: [{ variations: ['classic', 'one-click'], weights: variant === 'classic' ? [1, 0] : [0, 1] }],
    },
  },
});

async function startSite() {
  // The development build of Vue, which reports every mismatch.
  const define = { __VUE_OPTIONS_API__: 'true', __VUE_PROD_DEVTOOLS__: 'false' };
  const script = await bundle(`${import.meta.dirname}/client.ts`, {
    define: { ...define, __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'true' },
  });
  let flags = payload('one-click');
  const backend = localFlags(flags);
  const client = createClient({ backend });
  const exposures: unknown[] = [];
  client.on('exposure', (exposure) => exposures.push(exposure));

  async function render() {
    const reader = client.forContext({ id: 'u1' });
    await reader.ready();
    const snapshot = reader.dehydrate();
    const html = await renderToString(createPage(reader, snapshot, Promise.resolve()));
    return `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><div id="app">${html}</div>
<script id="flags" type="application/json">${serializeSnapshot(snapshot)}</script>
<script type="module" src="/app.js"></script>`;
  }

  const server = await listen(async ({ url }, response) => {
    const send = (type: string, body: string) => response.writeHead(200, { 'content-type': type }).end(body);
    if (url === '/app.js') send('text/javascript', script);
    else if (url!.startsWith('/flags.json')) send('application/json', JSON.stringify(flags));
    else send('text/html', await render());
  });
  return { ...server, exposures, publish: (next: typeof flags) => backend.update((flags = next)) };
}

const test = base.extend<{ site: Awaited<ReturnType<typeof startSite>> }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  async site({}, use) {
    const site = await startSite();
    await use(site);
    await site.close();
  },
});

test.describe('with JavaScript off', () => {
  test.use({ javaScriptEnabled: false });

  test("the HTML has the user's variant", async ({ page, site }) => {
    await page.goto(site.url);
    await expect(page.locator('section')).toHaveText([`${NOTICE}one-click`, `${NOTICE}one-click`]);
    expect(site.exposures).toEqual([]);
  });
});

test('hydration never shows the cached variant, is quiet, and fires one exposure', async ({ page, site }) => {
  site.publish(payload('classic', 'cached'));
  await page.goto(site.url);
  await expect.poll(() => page.evaluate(() => JSON.stringify(localStorage))).toContain('cached');
  site.publish(payload('one-click'));

  const messages: string[] = [];
  page.on('console', (message) => messages.push(message.text()));
  page.on('pageerror', (error) => messages.push(error.message));
  await page.addInitScript(() => {
    const texts: unknown[] = ((window as never as { texts: unknown[] }).texts = []);
    new MutationObserver((records) => {
      for (const { target, oldValue, addedNodes, removedNodes } of records) {
        if (!document.getElementById('app')?.contains(target)) continue;
        texts.push(oldValue, ...[target, ...addedNodes, ...removedNodes].map((node) => node.textContent));
      }
    }).observe(document, { subtree: true, childList: true, characterDataOldValue: true });
  });
  let answer!: () => void;
  const answered = new Promise<void>((resolve) => (answer = resolve));
  await page.route('**/flags.json*', (route) => answered.then(() => route.continue()));

  await page.reload();
  await expect(page.locator('[data-live=true]')).toHaveCount(1);
  expect(await page.evaluate('exposures')).toEqual(['one-click']);

  site.publish(payload('one-click', 'newer'));
  answer();
  await expect(page.locator('p')).toHaveText(['newer', NOTICE]);
  await page.evaluate('hydrateLate()');
  await expect(page.locator('[data-live=true]')).toHaveText(['newerone-click', 'newerone-click']);

  const everShown = await page.evaluate<string>('texts.join(" ")');
  expect(everShown).toContain('one-click');
  expect(everShown).not.toMatch(/classic|loading|cached|no notice/);
  expect(await page.evaluate('exposures')).toEqual(['one-click']);
  expect(site.exposures).toEqual([]);
  expect(messages).toEqual([]);
});
