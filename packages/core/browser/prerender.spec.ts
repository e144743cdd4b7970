import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { json } from 'node:stream/consumers';
import { expect, test } from '@playwright/test';
import { findChromium } from '../../../scripts/chromium.mjs';
import { listen } from '../../../test-support/listen';
import { bundle } from '../../../test-support/page';

const PAGES = {
  '/': `<script type="speculationrules">{ "prerender": [{ "urls": ["/next"] }] }</script>
    <script>fetch('/click').then(() => location.assign('/next'))</script>`,
  '/next': '<div id="app"></div><script type="module" src="/app.js"></script>',
};
const STATSIG_FLAGS = {
  has_updates: true,
  time: 1,
  hash_used: 'none',
  feature_gates: { reports: { name: 'reports', value: true, rule_id: 'rule' } },
  dynamic_configs: {},
  layer_configs: {},
};

/** Chromium prerenders nothing in a tab that Playwright controls, so this one runs by itself. Returns what ends it. */
function openInChromium(url: string, profile: string) {
  const options = [
    '--headless',
    '--no-sandbox',
    '--no-proxy-server',
    '--disable-background-networking',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  const chromium = spawn(findChromium(), [...options, `--user-data-dir=${profile}`, url], { stdio: 'ignore' });
  const exited = once(chromium, 'exit');
  return () => (chromium.kill(), exited);
}

test('a prerendered page counts, tracks and stores nothing until it is opened', async () => {
  const script = await bundle(`${import.meta.dirname}/prerenderPage.ts`);
  const states = [];
  let click: () => void;
  const clicked = new Promise<void>((resolve) => (click = resolve));
  const site = await listen(async (request, response) => {
    const send = (type: string, body: string) => response.writeHead(200, { 'content-type': type }).end(body);
    if (request.url === '/app.js') return send('text/javascript', script);
    if (request.url in PAGES) return send('text/html', `<!doctype html>${PAGES[request.url]}`);
    if (request.url === '/click') await clicked;
    if (request.url === '/state') states.push(await json(request));
    send('application/json', JSON.stringify(STATSIG_FLAGS));
  });
  const quit = openInChromium(site.url, test.info().outputPath('profile'));
  const values = ['a', 'a', 'a', true, 'a'];

  try {
    await expect
      .poll(() => states, { timeout: 40_000 })
      .toEqual([{ prerendering: true, values, effects: [], stored: [], cookies: 0, hasOneId: true }]);
    click();
    await expect
      .poll(() => states[1])
      .toEqual({
        prerendering: false,
        values,
        effects: [
          'exposure direct',
          'exposure inline',
          'exposure rendered',
          'hook direct',
          'hook rendered',
          'statsig reports',
          'track visit',
        ],
        stored: ['gbStickyBuckets__id||<id>', 'halyard:v1:anonymous-id'],
        cookies: 2,
        hasOneId: true,
      });
  } finally {
    await quit();
    await site.close();
  }
});
