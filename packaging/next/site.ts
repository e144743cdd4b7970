import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { listen } from '../../test-support/listen';

export interface FreshApp {
  path(...parts: string[]): string;
  run(command: string): Promise<string>;
  copy(source: string): void;
}

export interface Setup {
  major: number;
  cacheComponents?: boolean;
}

/** Makes an app with Next.js's own generator, and gives it the packed package. */
export async function generate(app: FreshApp, tarball: string, { major }: Setup) {
  const choices = '--ts --app --no-tailwind --no-eslint --no-src-dir --import-alias "@/*" --use-npm';
  const later = { 14: '', 15: '--yes --disable-git', 16: '--yes --disable-git --no-agent-feedback' }[major];
  await app.run(`npx --yes --prefer-offline create-next-app@${major} site ${choices} ${later}`);
  for (const name of readdirSync(app.path('site'))) renameSync(app.path('site', name), app.path(name));
  await app.run(`npm install --prefer-offline --no-audit --no-fund "${tarball}"`);
}

/** Puts the test's pages in place of the generator's, whose fonts come from the network. */
export function furnish(app: FreshApp, { major, cacheComponents }: Setup) {
  rmSync(app.path('next.config.ts'), { force: true });
  app.copy('next-flags');
  if (major < 16) renameSync(app.path('proxy.ts'), app.path('middleware.ts'));
  if (!cacheComponents) return;
  rmSync(app.path('app/frozen'), { recursive: true });
  for (const page of ['app/variants/[code]/landing/page.tsx', 'app/unguarded/[code]/page.tsx']) {
    appendFileSync(app.path(page), "export const instant = false;\nexport const ensureStatic = 'navigation';\n");
  }
}

/** Runs `next`, and keeps all that it prints. */
function next(app: FreshApp, { cacheComponents }: Setup, flagsUrl: string, args: string[]) {
  const env = {
    PATH: process.env.PATH,
    NEXT_TELEMETRY_DISABLED: '1',
    NODE_OPTIONS: '--require ./offline.cjs',
    NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
    NEXT_PUBLIC_FLAGS_URL: flagsUrl,
    NEXT_PUBLIC_CACHE_COMPONENTS: cacheComponents ? 'on' : '',
  };
  // In a group of its own, since `next dev` has workers.
  const child = spawn(process.execPath, ['node_modules/next/dist/bin/next', ...args], {
    cwd: app.path(),
    env,
    detached: true,
  });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
  return { child, ended: once(child, 'close'), printed: () => printed };
}

/** Resolves with the build's output once it has exited by itself. */
export async function build(app: FreshApp, setup: Setup, flagsUrl: string) {
  rmSync(app.path('.next'), { recursive: true, force: true });
  const { ended, printed } = next(app, setup, flagsUrl, ['build']);
  const [code] = await ended;
  if (code) throw new Error(`next build has failed:\n${printed()}`);
  return printed();
}

export async function serve(app: FreshApp, setup: Setup, flagsUrl: string, command: 'start' | 'dev') {
  const free = await listen(() => {});
  await free.close();
  const { port } = new URL(free.url);
  const { child, ended, printed } = next(app, setup, flagsUrl, [command, '-H', '127.0.0.1', '-p', port]);
  await new Promise<void>((resolve, reject) => {
    child.stdout.on('data', () => printed().includes('Ready in') && resolve());
    ended.then(() => reject(new Error(printed())), reject);
  });
  return {
    url: free.url,
    printed,
    async stop() {
      process.kill(-child.pid!, 'SIGKILL');
      await ended;
    },
  };
}
