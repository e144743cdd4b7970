// What the fresh apps with a server of their own have in common.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, extname, join } from 'node:path';
import { expect } from '@playwright/test';
import { root } from '../scripts/run.mjs';
import { faultyServer } from '../test-support/faultyServer';
import { listen } from '../test-support/listen';
import { env, test as base } from './freshApp';

export const NPM_INSTALL = 'npm install --prefer-offline --no-audit --no-fund';

/** Runs commands in a folder, and ends those that still run when it is closed. */
function terminalIn(folder: string) {
  const bins = [join(folder, 'node_modules', '.bin')];
  const running = new Set<() => Promise<unknown>>();

  function begin(command: string, variables = {}) {
    const PATH = [...bins, env.PATH].join(delimiter);
    const options = { ...env, PATH, NUXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1', ...variables };
    const child = spawn(command, { cwd: folder, env: options, shell: true, detached: true, stdio: 'pipe' });
    let printed = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
    const ended = once(child, 'close').finally(() => running.delete(stop));
    const stop = () => (running.has(stop) && process.kill(-child.pid!, 'SIGKILL'), ended);
    running.add(stop);
    return { ended, stop, printed: () => printed };
  }

  async function run(command: string, variables = {}) {
    const { ended, printed } = begin(command, variables);
    const [code] = await ended;
    if (code !== 0) throw new Error(`${command} has failed:\n${printed()}`);
    return printed();
  }

  return {
    run,
    /** Installs programs beside the app, such as a newer Node, for every later command. */
    async installTools(tools: string, ...packages: string[]) {
      mkdirSync(tools, { recursive: true });
      writeFileSync(join(tools, 'package.json'), '{ "private": true }');
      await run(`${NPM_INSTALL} --prefix "${tools}" ${packages.join(' ')}`);
      bins.push(join(tools, 'node_modules', '.bin'));
    },
    /** Starts a server on a free loopback port, which the command finds in `$PORT`, and waits for its first page. */
    async serve(command: string, variables = {}, page = '/') {
      const { url, close } = await listen(() => {});
      await close();
      const server = begin(command, { HOST: '127.0.0.1', PORT: new URL(url).port, ...variables });
      const answer = () => fetch(url + page).then(({ status }) => status, server.printed);
      await expect.poll(answer, { timeout: 240_000 }).toBe(200);
      return { ...server, url };
    },
    close: () => Promise.all([...running].map((stop) => stop())),
  };
}

const experiment = (key: string, variations: unknown[], weights: number[]) => ({
  defaultValue: variations[0],
  rules: [{ key, variations, weights }],
});

/** A flag service with a stream, for the pages that `siteChecks.ts` describes. */
async function flagService() {
  const first = {
    greeting: { defaultValue: 'ahoy' },
    pro: { defaultValue: false, rules: [{ condition: { plan: 'pro' }, force: true }] },
    checkout: { ...experiment('checkout', ['classic', 'express'], [0, 1]), defaultValue: 'none' },
    offer: experiment('offer', ['small', 'big'], [0, 1]),
    reports: experiment('reports', [false, true], [1, 0]),
  };
  let features = first;
  const service = await faultyServer(() => ({ headers: { 'x-sse-support': 'enabled' }, body: { features } }));

  /** Serves the first flags with these changes. */
  function publish(changes = {}) {
    features = { ...first, ...changes };
    service.write(`event: features\ndata: ${JSON.stringify({ features })}\n\n`);
  }
  const streamsOf = (key: string) => service.streamRequests.filter(({ url, closed }) => !closed && url.includes(key));
  return Object.assign(service, { publish, streamsOf, experiment });
}

/** Writes each sample of a page of the manual whose first line is a comment with a path. The last of a path wins. */
export function pasteSamples(page: string, folder: string) {
  const samples = readFileSync(join(root, page), 'utf8').matchAll(/^```\w+\n((?:\/\/|<!--) (\S+\.\w+)[^]*?)^```/gm);
  for (const [, text, path] of samples) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.json': 'application/json' };

/** Serves a built site as a static host would. A single-page app names the one `page` that every route gets. */
export const serveFolder = (folder: string, page?: string) =>
  listen(({ url }, response) => {
    const path = join(folder, new URL(url!, 'http://127.0.0.1').pathname);
    const file = extname(path) ? path : page ? join(folder, page) : join(path, 'index.html');
    if (!existsSync(file)) response.writeHead(404).end();
    else response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'text/plain' }).end(readFileSync(file));
  });

export const test = base.extend<{
  service: Awaited<ReturnType<typeof flagService>>;
  terminal: ReturnType<typeof terminalIn>;
}>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  async service({}, use) {
    const service = await flagService();
    await use(service);
    await service.close();
  },
  async terminal({ app }, use) {
    const terminal = terminalIn(app.path());
    await use(terminal);
    await terminal.close();
  },
});
