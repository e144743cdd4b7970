import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, mayUseApt, unpackWithApt } from './programs.mjs';
import { root } from './run.mjs';

const UNPACKED = join(root, '.cache', 'nginx');

const findNginx = () =>
  findProgram('NGINX_PATH', ['nginx']) ?? ['/usr/sbin/nginx', join(UNPACKED, 'usr/sbin/nginx')].find(existsSync);

/**
 * The path of nginx: from `NGINX_PATH`, on PATH or in `/usr/sbin`. Where there is none, root on Debian gets Debian's in
 * `.cache`, since installing that package would also start a web server on port 80.
 */
export function ensureNginx() {
  if (!findNginx() && mayUseApt()) {
    console.log('No nginx in NGINX_PATH or on PATH: fetching it with apt.');
    unpackWithApt('nginx', UNPACKED);
  }
  if (!findNginx()) throw new Error('No nginx on PATH: install it, or name it in NGINX_PATH.');
  return findNginx();
}
