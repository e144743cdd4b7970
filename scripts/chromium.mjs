import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findProgram, installWithApt, mayUseApt } from './programs.mjs';
import { run } from './run.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Chromium's path: from `CHROMIUM_PATH`, on PATH or in Playwright's cache; else `undefined`. */
export const findChromium = () => findProgram('CHROMIUM_PATH', NAMES) ?? [chromium.executablePath()].find(existsSync);

/** Installs Chromium if there is none. */
export function ensureChromium() {
  if (findChromium()) return;
  const installer = mayUseApt() ? 'apt' : 'Playwright';
  console.log(`No Chromium in CHROMIUM_PATH, on PATH or in Playwright's cache: installing it with ${installer}.`);
  if (mayUseApt()) installWithApt('chromium');
  else run('playwright', ['install', 'chromium']);
}

/** Playwright's launch options for that Chromium. */
export const launchOptions = () => ({ executablePath: findChromium(), args: ['--disable-quic'] });
