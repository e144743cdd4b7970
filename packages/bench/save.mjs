// From saving the flag file to the changed DOM, in each shop's production build.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../scripts/chromium.mjs';
import { buildShops, flagFile, startShops } from '../../scripts/shops.mjs';
import { figure, printTable } from './report.mjs';
import { median } from './timing.mjs';

const SAVES = 31;

/** Runs in the page: notes the time when `text` first shows. */
function awaitText(text) {
  window.shownAt = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!document.body.textContent.includes(text)) return;
      observer.disconnect();
      resolve(Date.now());
    });
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
  });
}

buildShops();
const folder = mkdtempSync(join(tmpdir(), 'halyard-bench-'));
const file = join(folder, 'flags.yaml');
const original = readFileSync(flagFile, 'utf8');
writeFileSync(file, original);
const shops = await startShops({ file });
const browser = await chromium.launch(launchOptions());

const rows = [];
for (const [shop, url] of Object.entries(shops.urls)) {
  const page = await browser.newPage();
  await Promise.all([page.waitForResponse('**/sub/*'), page.goto(url)]);
  const durations = [];
  while (durations.length < SAVES) {
    const heading = `Save ${durations.length} for ${shop}`;
    await page.evaluate(awaitText, heading);
    // People save into a quiet machine.
    await pause(150);
    const savedAt = Date.now();
    writeFileSync(file, original.replace(/(?<=heading: ).*/, heading));
    durations.push((await page.evaluate(() => window.shownAt)) - savedAt);
  }
  rows.push({ shop, 'median ms': figure(median(durations)), 'slowest ms': Math.max(...durations) });
  await page.close();
}
printTable('From saving the flag file to the changed DOM', rows);

await browser.close();
await shops.stop();
rmSync(folder, { recursive: true });
