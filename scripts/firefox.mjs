import { findProgram, installWithApt, mayUseApt } from './programs.mjs';

/** Firefox's path: from `FIREFOX_PATH` or on PATH. Where there is none, root on Debian gets `firefox-esr`. */
export function ensureFirefox() {
  const find = () => findProgram('FIREFOX_PATH', ['firefox-esr', 'firefox']);
  if (!find() && mayUseApt()) installWithApt('firefox-esr');
  if (!find()) throw new Error('No Firefox on PATH: install it, or name it in FIREFOX_PATH.');
  return find();
}
