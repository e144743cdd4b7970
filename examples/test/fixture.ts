import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { expect, test as base } from 'halyard-flags/playwright';
import { parseDocument } from 'yaml';
import { flagFile, frameworks, startShops } from '../../scripts/shops.mjs';

interface Shops {
  /** Opens each shop in a tab of its own. */
  open(query?: string): Promise<void>;
  /** Runs the same steps in each shop. */
  each(steps: (page: Page) => Promise<unknown>): Promise<void>;
  /** Saves the test's copy of the flag file, with new values at paths such as `catalog.defaultValue.columns`. */
  save(changes: Record<string, unknown>): void;
  /** Ends `halyard serve`. */
  stopFlagServer(): Promise<void>;
  /** What the pages have logged. */
  messages: string[];
}

/** Halyard's `test`, with the three production builds over a copy of the flag file. */
export const test = base.extend<{ shops: Shops }>({
  async shops({ context }, use) {
    const folder = mkdtempSync(join(tmpdir(), 'halyard-shops-'));
    const file = join(folder, 'flags.yaml');
    copyFileSync(flagFile, file);
    const { urls, flags, stop } = await startShops({ file });

    // Dinghy has signed in on an earlier visit.
    await context.addInitScript(`if (location.port) localStorage['shop:customer'] ??= 'dinghy'`);

    const pages = new Map<string, Page>();
    const messages: string[] = [];
    const thrown: Error[] = [];
    context.on('console', (message) => messages.push(message.text()));
    context.on('weberror', (event) => thrown.push(event.error()));

    await use({
      messages,
      stopFlagServer: flags.stop,
      async open(query = '') {
        for (const framework of frameworks) {
          pages.set(framework, await context.newPage());
          await pages.get(framework)!.goto(urls[framework] + query);
        }
      },
      async each(steps) {
        expect([...pages.keys()]).toEqual(['react', 'angular', 'vue']);
        for (const [framework, page] of pages) await test.step(framework, () => steps(page));
      },
      save(changes) {
        const document = parseDocument(readFileSync(file, 'utf8'));
        for (const [path, value] of Object.entries(changes)) document.setIn(['features', ...path.split('.')], value);
        writeFileSync(file, String(document));
      },
    });

    await stop();
    rmSync(folder, { recursive: true });
    expect(thrown).toEqual([]);
  },
});
