// Makes the production build of each app in `.cache/journeys`, where it has the built package as a user would.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from '../../scripts/run.mjs';
import { whenChanged } from '../../scripts/setup.mjs';

const homeOf = (name) => join(root, '.cache', 'journeys', name);

/** The folder in which an app is built. */
export const folderOf = (name) => join(homeOf(name), name);

/** Nuxt 4 needs a newer Node than this project does, so it is installed apart, together with one. */
export const nodeForNuxt = join(homeOf('nuxt'), 'node_modules', 'node', 'bin', 'node');

const COMMANDS = {
  react: [
    ['tsc', '-p', '.'],
    ['vite', 'build', '--logLevel', 'error'],
  ],
  vue: [
    ['vue-tsc', '-p', '.'],
    ['vite', 'build', '--logLevel', 'error'],
  ],
  plain: [
    ['tsc', '-p', '.'],
    ['esbuild', 'main.tsx', '--bundle', '--minify', '--outdir=dist', '--log-level=warning'],
    [
      'esbuild',
      'server.tsx',
      '--bundle',
      '--format=esm',
      '--packages=external',
      '--outdir=dist',
      '--log-level=warning',
    ],
  ],
  angular: [['ng', 'build', '--no-progress']],
  next: [['next', 'build']],
  nuxt: [[nodeForNuxt, '../node_modules/nuxt/bin/nuxt.mjs', 'build', '--logLevel', 'silent']],
};

const ENV = {
  NUXT_TELEMETRY_DISABLED: '1',
  // Without this, Next.js may ask the registry for other platforms' compilers and rewrite the lockfile.
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
};

function copy(from, to) {
  rmSync(to, { recursive: true, force: true });
  cpSync(join(root, from), to, { recursive: true });
}

function installNuxt() {
  const files = ['package.json', 'package-lock.json'];
  const sourceOf = (file) => `journeys/apps/nuxt/${file}`;
  whenChanged('.cache/journeys/nuxt/node_modules/.installed', files.map(sourceOf), () => {
    for (const file of files) copy(sourceOf(file), join(homeOf('nuxt'), file));
    run('npm', ['ci', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'], {}, homeOf('nuxt'));
  });
}

/** Builds an app against `dist`, unless that build is current. */
export function buildApp(name) {
  const home = homeOf(name);
  const [source, shared] = [`journeys/apps/${name}`, 'journeys/apps/shared'];
  const inputs = [source, shared, 'journeys/support/builds.mjs', 'dist', 'package.json', 'package-lock.json'];
  // The stamp lies in the folder that a build replaces first, so one that was cut short leaves none.
  whenChanged(`.cache/journeys/${name}/${name}/.built`, inputs, () => {
    copy(source, folderOf(name));
    copy(shared, join(home, 'shared'));
    if (name === 'nuxt') installNuxt();
    else writeFileSync(join(home, 'package.json'), '{ "private": true, "type": "module" }');
    for (const part of ['package.json', 'dist']) copy(part, join(home, 'node_modules', 'halyard-flags', part));
    for (const [command, ...args] of COMMANDS[name]) run(command, args, ENV, folderOf(name));
  });
}
