import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { expect, test as base, type Page } from '@playwright/test';
import { faultyServer } from '../../../test-support/faultyServer';
import { listen } from '../../../test-support/listen';
import { bundle } from '../../../test-support/page';

const NOTICE = '</script><!-- on sale';

const payload = (variant: string, notice = NOTICE) => ({
  features: {
    shop: { defaultValue: true },
    notice: { defaultValue: notice },
    checkout: {
      defaultValue: 'classic',
      rules: [{ variations: ['classic', 'one-click'], weights: variant === 'classic' ? [1, 0] : [0, 1] }],
    },
  },
});

/** A flag service, and a site that Angular renders in development mode, where it reports every mismatch. */
async function startSite(zone: boolean) {
  const entry = (name: string) => `${import.meta.dirname}/${name}.ts`;
  const [script, server] = await Promise.all([
    bundle(entry('client'), { inject: zone ? ['zone.js'] : [] }),
    bundle(entry('server'), { inject: zone ? ['zone.js/node'] : [], platform: 'node', format: 'cjs' }),
  ]);
  const forBrowser = { flags: payload('one-click') };
  const service = await faultyServer(({ url }) => ({
    headers: { 'x-sse-support': 'enabled' },
    body: url.includes('browser') ? forBrowser.flags : payload('one-click'),
  }));
  // Angular's CLI inlines this script, which hears the click that hydrates a block.
  const dispatcher = readFileSync('node_modules/@angular/core/event-dispatch-contract.min.js', 'utf8');
  const document = `<!doctype html><html><head><meta charset="utf-8"><base href="/"><link rel="icon" href="data:,">
</head><body data-api-host="${service.url}"><script id="ng-event-dispatch-contract">${dispatcher}</script>
<app-root></app-root><script type="module" src="/app.js"></script></body>`;
  const renderer = new Worker(server, { eval: true, execArgv: [], workerData: { apiHost: service.url, document } });

  async function render(url = '/') {
    renderer.postMessage(url);
    return (await once(renderer, 'message'))[0];
  }

  const site = await listen(async ({ url }, response) => {
    const send = (type: string, body: string) => response.writeHead(200, { 'content-type': type }).end(body);
    if (url === '/app.js') send('text/javascript', script);
    else send('text/html', (await render(url)).html);
  });
  const close = () => Promise.all([renderer.terminate(), site.close(), service.close()]);
  return { url: site.url, service, forBrowser, render, close };
}

/** Records the console, and in the page every text that the app ever holds and every element that it removes. */
async function watch(page: Page) {
  const messages: string[] = [];
  page.on('console', (message) => messages.push(message.text()));
  page.on('pageerror', (error) => messages.push(error.message));
  await page.addInitScript(() => {
    const [texts, removed]: unknown[][] = [[], []];
    Object.assign(window, { texts, removed });
    new MutationObserver((records) => {
      for (const { target, oldValue, addedNodes, removedNodes } of records) {
        if (!document.querySelector('app-root')?.contains(target)) continue;
        texts.push(oldValue, ...[target, ...addedNodes, ...removedNodes].map((node) => node.textContent));
        for (const node of removedNodes) if (node instanceof Element) removed.push(node.localName);
      }
    }).observe(document, { subtree: true, childList: true, characterDataOldValue: true });
  });
  // Development mode greets, and counts what it has hydrated.
  return () =>
    messages.filter((text) => !/^Angular (is running in development mode|hydrated .* 0 component)/.test(text));
}

const test = base.extend<{ zone: boolean; site: Awaited<ReturnType<typeof startSite>> }>({
  zone: [false, { option: true }],
  async site({ zone }, use) {
    const site = await startSite(zone);
    await use(site);
    const { exposures, problems } = await site.render();
    await site.close();
    expect({ exposures, problems }, 'on the server').toEqual({ exposures: [], problems: [] });
  },
});

for (const zone of [true, false]) {
  test.describe(zone ? 'with zone.js' : 'without zone.js', () => {
    test.use({ zone });

    test('the page is right without JavaScript, and hydrates with no flicker', async ({ browser, page, site }) => {
      const inert = await browser.newPage({ javaScriptEnabled: false });
      await inert.goto(site.url);
      await expect(inert.locator('section')).toHaveText(Array(3).fill(`${NOTICE} one-click`));
      await inert.close();

      site.forBrowser.flags = payload('classic', 'cached');
      await page.goto(site.url);
      await expect.poll(() => page.evaluate(() => JSON.stringify(localStorage))).toContain('cached');
      await page.goto('about:blank');

      site.forBrowser.flags = payload('one-click', 'newer');
      const held = site.service.hold();
      const problems = await watch(page);
      await page.goto(site.url);
      // An app that does not become stable gets NG0506.
      await page.waitForFunction('window.stable');
      await expect(page.locator('[data-live=true]')).toHaveCount(2);
      expect(await page.evaluate('[exposures, client.status]')).toEqual([['one-click'], 'ready']);
      expect(await page.evaluate(`'Zone' in window`)).toBe(zone);

      await expect.poll(() => held.length).toBeGreaterThan(0);
      site.service.fault = undefined;
      for (const send of held) send();
      await expect(page.locator('p')).toHaveText(['newer', 'newer', NOTICE]);
      await page.locator('#late p').click();
      await expect(page.locator('[data-live=true]')).toHaveText(Array(3).fill('newer one-click'));

      const everShown = await page.evaluate<string>('texts.join(" ")');
      expect(everShown).toContain('one-click');
      expect(everShown).not.toMatch(/classic|loading|cached|no notice/);
      expect(await page.evaluate('[exposures, removed]')).toEqual([['one-click'], []]);
      expect(problems()).toEqual([]);
    });

    test('flags that are newer than the page replace its branch, and never stand beside it', async ({ page, site }) => {
      site.forBrowser.flags = payload('classic');
      const problems = await watch(page);
      await page.goto(site.url);
      await page.waitForFunction('window.stable');
      await expect(page.locator('a')).toHaveCount(2);
      await page.locator('#late p').click();
      await expect(page.locator('section')).toHaveText(Array(3).fill(`${NOTICE}classic`));
      expect(await page.evaluate<string[]>('texts')).not.toContainEqual(
        expect.stringMatching(/sale\s*(one-click\s*classic|classic\s*one-click)/),
      );

      const streams = () => site.service.streamRequests.filter(({ url }) => url.includes('browser'));
      await expect.poll(() => streams().length).toBe(1);
      site.service.write(`event: features\ndata: ${JSON.stringify(payload('classic', 'streamed'))}\n\n`);
      await expect(page.locator('p')).toHaveText(Array(3).fill('streamed'));
      expect(problems()).toEqual([]);
    });
  });
}
