import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { root, toolEnv } from '../../scripts/run.mjs';
import { serveFolder } from '../../packaging/site';
import { spawnServer } from '../../scripts/servers.mjs';
import { listen } from '../../test-support/listen';
import type { Settings } from '../apps/shared/types';
import { accountApi } from './accountApi';
import { folderOf, nodeForNuxt } from './builds.mjs';
import { flagService } from './flagService';

/** What a test may choose of an app's settings. */
export type Choices = Partial<Omit<Settings, 'flagsUrl' | 'accountsUrl'>>;

export const LINK_SECRET = 'a secret that is long enough';

async function freePort() {
  const { url, close } = await listen(() => {});
  await close();
  return new URL(url).port;
}

async function startServer(build: string, settings: Settings) {
  const folder = folderOf(build);
  const PORT = await freePort();
  const env = { ...toolEnv, NODE_ENV: 'production', HOST: '127.0.0.1', PORT, LINK_SECRET };
  const args = {
    plain: [join(folder, 'dist/server.js')],
    angular: [join(folder, 'dist/server/server.mjs')],
    next: [join(root, 'node_modules/next/dist/bin/next'), 'start', folder, '--hostname', '127.0.0.1'],
    nuxt: [join(folder, '.output/server/index.mjs')],
  }[build];
  const node = build === 'nuxt' ? nodeForNuxt : undefined;
  const server = await spawnServer(args, { ...env, SETTINGS: JSON.stringify(settings) }, node);
  let printed = '';
  server.child.stdout.on('data', (text) => (printed += text));
  return {
    url: server.url,
    close: server.stop,
    printed: () => stripVTControlCharacters(printed),
    errors: server.errors,
  };
}

async function serveApp(build: string, variant: string | undefined, settings: Settings) {
  const silent = { printed: () => '', errors: () => '' };
  const dist = join(folderOf(build), 'dist');
  if (variant === 'in-browser') return { ...(await serveFolder(join(dist, 'browser'), 'index.csr.html')), ...silent };
  if (build === 'react' || build === 'vue') return { ...(await serveFolder(dist, 'index.html')), ...silent };
  return startServer(build, settings);
}

/** Starts an app, with a flag service and an account API of its own. */
export async function startSite(build: string, variant: string | undefined, choices: Choices) {
  const service = await flagService();
  // The wait is long, so that a busy machine causes no time-out. A test of an outage chooses a shorter one.
  const settings: Settings = { timeout: 20_000, variant, ...choices, flagsUrl: service.url, accountsUrl: '' };
  const accounts = await accountApi(settings);
  settings.accountsUrl = accounts.url;
  const closeServices = () => Promise.all([service.close(), accounts.close()]);
  const app = await serveApp(build, variant, settings).catch(async (error: unknown) => {
    await closeServices();
    throw error;
  });
  return { app, service, accounts, stop: () => Promise.all([app.close(), closeServices()]) };
}

export type Site = Awaited<ReturnType<typeof startSite>>;
