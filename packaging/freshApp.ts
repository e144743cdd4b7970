import { exec } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, extname, join } from 'node:path';
import { promisify } from 'node:util';
import { test as base } from '@playwright/test';
import { root } from '../scripts/run.mjs';
import { listen } from '../test-support/listen';

/** A stranger's environment: none of this checkout's tools, nor what `npm test` has set. */
export const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|NODE_|FORCE_COLOR)/.test(name)),
  ),
  PATH: ['node_modules/.bin', ...process.env.PATH!.split(delimiter).filter((path) => !path.startsWith(root))].join(
    delimiter,
  ),
  NEXT_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
};

/** Runs a shell command and gives its output. A failure's message has all that it printed. */
async function shell(command: string, cwd: string) {
  try {
    return (await promisify(exec)(command, { cwd, env, maxBuffer: 1 << 24 })).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

const temporary = () => mkdtempSync(join(tmpdir(), 'halyard app '));

/** These packages at the versions that the checkout has, which are in npm's cache. */
export const asLocked = (...names: string[]) =>
  names.map(
    (name) => `${name}@${JSON.parse(readFileSync(join(root, 'node_modules', name, 'package.json'), 'utf8')).version}`,
  );

const TYPES = { '.html': 'text/html', '.js': 'text/javascript' };
const FLAGS = { features: { greeting: { defaultValue: 'ahoy' }, banner: { defaultValue: true } } };

function appIn(folder: string, tarball: string) {
  const path = (...parts: string[]) => join(folder, ...parts);
  const run = (command: string) => shell(command, folder);
  return {
    path,
    run,
    /** Copies files, and the content of folders, from `apps`. */
    copy(...sources: string[]) {
      for (const source of sources) {
        cpSync(join(root, 'packaging/apps', source), path(extname(source) && basename(source)), { recursive: true });
      }
    },
    edit: (file: string, from: string, to: string) =>
      writeFileSync(path(file), readFileSync(path(file), 'utf8').replace(from, to)),
    install(packages: string[] = [], halyard = tarball) {
      writeFileSync(path('package.json'), '{ "private": true }');
      const quoted = [halyard, ...packages].map((name) => `"${name}"`).join(' ');
      return run(`npm install --prefer-offline --no-audit --no-fund ${quoted}`);
    },
    /** Serves `dist`, and flags beside it. */
    serve: () =>
      listen(({ url }, response) => {
        const file = path('dist', url === '/' ? 'index.html' : url!.split('?')[0]);
        if (url === '/flags.json') response.end(JSON.stringify(FLAGS));
        else if (!existsSync(file)) response.writeHead(204).end();
        else response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'text/plain' }).end(readFileSync(file));
      }),
  };
}

/** Gives each test an empty app outside the checkout, and the packed package. */
export const test = base.extend<{ app: ReturnType<typeof appIn> }, { tarball: string }>({
  tarball: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const folder = temporary();
      const printed = await shell(`npm pack --silent --pack-destination "${folder}"`, root);
      await use(join(folder, printed.split('\n').at(-1)!));
      rmSync(folder, { recursive: true });
    },
    { scope: 'worker', timeout: 300_000 },
  ],
  async app({ tarball }, use) {
    const folder = temporary();
    await use(appIn(folder, tarball));
    rmSync(folder, { recursive: true });
  },
});
