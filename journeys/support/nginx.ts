import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { ensureNginx } from '../../scripts/nginx.mjs';
import { listen } from '../../test-support/listen';

const NOBODY = 65534;

/** The address that the visitors of `httpsUrl` have asked for. Nothing connects to it. */
export const PUBLIC_ORIGIN = 'https://shop.test';

/** Sizes and the cache's key are nginx's defaults. A response that says nothing of caching is kept, as by many a CDN. */
const configuration = (port: string, httpsPort: string, app: string, accounts: string) => `
daemon off;
master_process off;
pid nginx.pid;
error_log stderr notice;
events {}
http {
  access_log off;
  ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
  proxy_cache_path cache keys_zone=pages:1m;
  add_header X-Cache $upstream_cache_status always;
  proxy_cache pages;
  proxy_cache_valid 200 10m;
  server {
    listen 127.0.0.1:${port};
    proxy_set_header X-Forwarded-Proto $scheme;
    proxy_set_header X-Forwarded-Host $http_host;
    location / { proxy_pass ${app}; }
    location /account/ { proxy_pass ${accounts}; proxy_cache off; }
  }
  server {
    listen 127.0.0.1:${httpsPort};
    proxy_set_header X-Forwarded-Proto https;
    proxy_set_header X-Forwarded-Host ${new URL(PUBLIC_ORIGIN).host};
    location / { proxy_pass ${app}; }
  }
}`;

async function freeAddresses() {
  const servers = await Promise.all([listen(() => {}), listen(() => {})]);
  await Promise.all(servers.map(({ close }) => close()));
  return servers.map(({ url }) => url);
}

/**
 * Runs nginx as a shared cache in front of an app, with the account API under `/account/`. It is one unprivileged
 * process, whose files are in a temporary folder. `httpsUrl` forwards requests as a proxy that has ended HTTPS does.
 */
export async function startNginx(app: string, accounts: string) {
  const folder = mkdtempSync(join(tmpdir(), 'halyard-nginx-'));
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const [url, httpsUrl] = await freeAddresses();
  writeFileSync(join(folder, 'nginx.conf'), configuration(new URL(url).port, new URL(httpsUrl).port, app, accounts));

  // It is started from its own folder, since the unprivileged user may not be allowed through those above.
  const program = ensureNginx();
  const args = ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'];
  const child = spawn(`./${basename(program)}`, args, { ...user, cwd: dirname(program) });
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const ended = once(child, 'close').finally(() => {
    process.off('exit', kill);
    rmSync(folder, { recursive: true, force: true });
  });

  let printed = '';
  await new Promise((resolve, reject) => {
    // It names its version once it listens.
    child.stderr.on('data', (text) => (printed += text).includes('nginx/') && resolve(undefined));
    ended.then(() => reject(new Error(`nginx has ended:\n${printed}`)), reject);
  });
  return { url, httpsUrl, stop: () => (kill(), ended) };
}
