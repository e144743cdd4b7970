import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from '@playwright/test';
import { createServer } from 'vite';
import { entries, specifier } from '../../../scripts/entries.mjs';
import { launcher } from './panel';

/** Two clients, made while the module loads, as an app's usually are. */
const flags = (label: string) => `
  import { createClient, localFlags } from 'halyard-flags';
  import { mountDevtools } from 'halyard-flags/devtools';
  import { counted } from './counted.js';
  export const client = createClient({ backend: counted('${label}', localFlags({ label: '${label}', banner: true })) });
  createClient({ backend: counted('second of ${label}', localFlags({})) });
  if (import.meta.env.DEV) mountDevtools(client, { open: true });`;

const FILES = {
  'index.html': '<!doctype html><output></output><script type="module" src="/view.js"></script>',
  'flags.js': flags('old'),
  'counted.js': `
    import { createClient, localFlags } from 'halyard-flags';
    window.running = new Set();
    export const counted = (name, backend) => ({
      connect: (host) => ({ ...backend.connect(host), start: () => running.add(name), stop: () => running.delete(name) }),
    });
    createClient({ backend: counted('untouched', localFlags({})) });`,
  // It takes the update, as a component does.
  'view.js': `
    import { client } from './flags.js';
    document.querySelector('output').textContent = client.getValue('label', '') + ' ' + client.isOn('banner');
    import.meta.hot.accept();`,
};

test('hot reloads in a Vite app leave one client and one panel, with its overrides', async ({ page }) => {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'halyard-hot-')));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(root, name), text);
  const alias = Object.entries(entries).map(([name, source]) => ({
    find: new RegExp(`^${specifier(name)}$`),
    replacement: resolve(`packages/${source}.ts`),
  }));
  const server = { host: '127.0.0.1', port: 0, fs: { allow: [root, resolve('.')] } };
  const vite = await createServer({ root, configFile: false, logLevel: 'silent', resolve: { alias }, server });
  try {
    await vite.listen();
    await page.goto(vite.resolvedUrls.local[0]);
    await page.getByRole('switch', { name: 'banner' }).click();
    await page.evaluate(() => (window.neverLoadedAgain = true));

    for (const label of ['new', 'newest']) {
      // The watcher drops a change that follows another at once.
      await expect(async () => {
        writeFileSync(join(root, 'flags.js'), flags(label));
        await expect(page.locator('output')).toHaveText(`${label} false`, { timeout: 2000 });
      }).toPass();
      await expect(launcher(page)).toHaveText(['Flags 1 override']);
      expect(await page.evaluate(() => [...running])).toEqual(['untouched', label, `second of ${label}`]);
    }
    expect(await page.evaluate(() => window.neverLoadedAgain)).toBe(true);
  } finally {
    await vite.close();
    rmSync(root, { recursive: true });
  }
});
