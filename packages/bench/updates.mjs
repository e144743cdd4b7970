// In Chromium: 1,000 readers of 200 flags mount, and get a whole new payload in which one flag differs.
import { chromium } from '@playwright/test';
import { launchOptions } from '../../scripts/chromium.mjs';
import { bundle } from './bundle.mjs';
import { race } from './race.mjs';
import { printRace } from './report.mjs';

const CONTENDERS = {
  react: ['Halyard', 'GrowthBook', 'OpenFeature', 'alone'],
  angular: ['Halyard', 'OpenFeature', 'alone'],
  vue: ['Halyard', 'alone'],
};

const WORK = { mount: 'Mounting 1,000 readers', update: 'One changed flag until the DOM shows it' };

// An isolated page has a finer clock.
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
const HTML = '<!doctype html><div id="app"></div><script type="module" src="/app.js"></script>';

async function open(browser, script, name) {
  const page = await browser.newPage();
  page.on('pageerror', (error) => console.error(`${name}: ${error.stack}`));
  // The pages are answered here, so nothing listens at this address.
  await page.route('**/*', (route) =>
    route.request().isNavigationRequest()
      ? route.fulfill({ body: HTML, contentType: 'text/html', headers: ISOLATED })
      : route.fulfill({ body: script, contentType: 'text/javascript' }),
  );
  await page.goto(`http://localhost/#${name}`);
  return page;
}

const browser = await chromium.launch(launchOptions());
console.log(`\nChromium ${browser.version()}`);
for (const [framework, names] of Object.entries(CONTENDERS)) {
  if (process.env.FRAMEWORK && framework !== process.env.FRAMEWORK) continue;
  const script = await bundle(`export * from './browser/${framework}.mjs'`);
  for (const [work, title] of Object.entries(WORK)) {
    const pages = await Promise.all(names.map((name) => open(browser, script, name)));
    const rounds = pages.map((page, index) => [
      names[index],
      () => page.evaluate((work) => import('/app.js').then(({ rounds }) => rounds[work]()), work),
    ]);
    printRace(`${title}: ${framework}`, await race(Object.fromEntries(rounds), { rounds: 9, warmUp: 2 }), 'ms');
    await Promise.all(pages.map((page) => page.close()));
  }
}
await browser.close();
