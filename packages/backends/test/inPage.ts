import { basename } from 'node:path';
import { test as base } from '@playwright/test';
import { build } from 'esbuild';
import { type Answer, faultyServer, type FaultyServer, type Received } from '../../../test-support/faultyServer';
import { listen } from '../../../test-support/listen';

/** A module as an app would ship it: `/app.js`, and a file for each lazy import. */
export async function chunksOf(source: string) {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir: process.cwd() },
    entryNames: 'app',
    outdir: 'app',
    tsconfig: 'tsconfig.base.json',
    format: 'esm',
    bundle: true,
    splitting: true,
    minify: true,
    write: false,
  });
  return new Map(outputFiles.map(({ path, text }) => [`/${basename(path)}`, text]));
}

interface App {
  server: FaultyServer;
  answer(request: Received): Answer;
  /** The scripts that the page has loaded. */
  scripts: string[];
  /** Runs a module in a page whose strict CSP lets it reach only `server`. */
  open(source: string): Promise<void>;
}

export const test = base.extend<{ app: App }>({
  async app({ page }, use) {
    const server = await faultyServer((request) => app.answer(request));
    const policy = `default-src 'none'; script-src 'self'; img-src data:; connect-src ${server.url}`;
    const html = '<!doctype html><link rel="icon" href="data:,"><body><script type="module" src="/app.js"></script>';
    let chunks = new Map<string, string>();
    const site = await listen(({ url = '' }, response) => {
      const script = chunks.get(url);
      if (script) app.scripts.push(script);
      const type = script ? 'text/javascript' : 'text/html';
      response.writeHead(200, { 'content-type': type, 'content-security-policy': policy }).end(script ?? html);
    });
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => /Content.Security.Policy/.test(message.text()) && problems.push(message.text()));

    const app: App = {
      server,
      answer: () => ({ status: 404 }),
      scripts: [],
      async open(source) {
        chunks = await chunksOf(source);
        await page.goto(site.url);
      },
    };
    await use(app);
    await Promise.all([server.close(), site.close()]);
    base.expect(problems).toEqual([]);
  },
});

/** A module that shows the status and one flag's value. Its client is the global `client`. */
export const showing = (imports: string, backend: string, key: string, context: object) => `
  import { createClient } from 'halyard-flags';
  ${imports}
  const client = (globalThis.client = createClient({ backend: ${backend}, context: ${JSON.stringify(context)}, timeout: 30000 }));
  const show = () => (document.body.textContent = client.status + ' ' + client.getValue('${key}', 'fallback'));
  client.on('status', show);
  client.subscribe('${key}', show);
  show();`;
