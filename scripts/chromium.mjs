import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { run } from './run.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Chromium's path: from `CHROMIUM_PATH`, on PATH or in Playwright's cache; else `undefined`. */
export function findChromium() {
  const setting = process.env.CHROMIUM_PATH;
  if (setting && !existsSync(setting)) throw new Error(`CHROMIUM_PATH names no file: ${setting}`);
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return setting || [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}

/** Installs Chromium if there is none. */
export function ensureChromium() {
  if (findChromium()) return;
  const withApt = process.getuid?.() === 0 && existsSync('/etc/debian_version');
  console.log(
    `No Chromium in CHROMIUM_PATH, on PATH or in Playwright's cache: installing it with ${withApt ? 'apt' : 'Playwright'}.`,
  );
  if (withApt) {
    run('apt-get', ['update']);
    run('apt-get', ['install', '-y', 'chromium'], { DEBIAN_FRONTEND: 'noninteractive' });
  } else {
    run('playwright', ['install', 'chromium']);
  }
}

/** Playwright's launch options for that Chromium. */
export const launchOptions = () => ({ executablePath: findChromium(), args: ['--disable-quic'] });
