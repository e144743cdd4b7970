import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listen } from '../test-support/listen';
import { until } from '../test-support/until';

const ADMIN_TOKEN = '*:*.admin';
export const FRONTEND_TOKEN = 'default:development.front';

const isRoot = process.getuid?.() === 0;
const run = (command: string, args: string[], options = {}) =>
  execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe', ...options }).trim();

async function freePort() {
  const { url, close } = await listen(() => {});
  await close();
  return new URL(url).port;
}

/** The folder of PostgreSQL's programs, which root on Debian gets installed. */
function postgresPrograms() {
  function find() {
    try {
      const folder = run('pg_config', ['--bindir']);
      return existsSync(join(folder, 'initdb')) ? folder : undefined;
    } catch {
      return undefined;
    }
  }
  if (!find() && isRoot && existsSync('/etc/debian_version')) {
    run('apt-get', ['update']);
    run('apt-get', ['install', '-y', 'postgresql'], { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
  }
  const folder = find();
  if (!folder) throw new Error("This test needs PostgreSQL's server, with its pg_config on PATH.");
  return folder;
}

/** A new database on loopback. What `cleanups` gets is to be run in reverse. */
async function startPostgres(cleanups: (() => unknown)[]) {
  const programs = postgresPrograms();
  const folder = mkdtempSync(join(tmpdir(), 'halyard-postgres-'));
  cleanups.push(() => rmSync(folder, { recursive: true }));
  // PostgreSQL refuses to run as root.
  const owner = isRoot && { uid: Number(run('id', ['-u', 'postgres'])), gid: Number(run('id', ['-g', 'postgres'])) };
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const postgres = (name: string, ...args: string[]) => run(join(programs, name), args, { cwd: folder, ...owner });

  const port = await freePort();
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync=off`;
  postgres('initdb', '-D', 'data', '-A', 'trust', '-U', 'unleash', '--no-sync');
  postgres('pg_ctl', '-D', 'data', '-w', '-l', 'log', '-o', settings, 'start');
  cleanups.push(() => postgres('pg_ctl', '-D', 'data', '-w', '-m', 'immediate', 'stop'));
  const url = `postgres://unleash:x@127.0.0.1:${port}/postgres`;
  /** Gives each row as its columns joined by spaces. */
  const query = (sql: string) => postgres('psql', '-XAt', '-F', ' ', '-c', sql, url).split('\n').filter(Boolean);
  return { url, query };
}

/** Installs and starts `unleash-server` on a database of its own. It calls no host but loopback. */
export async function startUnleash(cleanups: (() => unknown)[]) {
  const folder = mkdtempSync(join(tmpdir(), 'halyard-unleash-'));
  cleanups.push(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  const quietly = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
  run('npm', ['install', ...quietly, 'unleash-server@7.5.1'], { cwd: folder });

  const database = await startPostgres(cleanups);
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const server = spawn(process.execPath, ['node_modules/unleash-server/dist/server.js'], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit'],
    env: {
      NODE_ENV: 'production',
      LOG_LEVEL: 'error',
      DATABASE_URL: database.url,
      DATABASE_SSL: 'false',
      HTTP_HOST: '127.0.0.1',
      HTTP_PORT: port,
      UNLEASH_URL: url,
      UNLEASH_VERSION_URL: `${url}/none`,
      CHECK_VERSION: 'false',
      SEND_TELEMETRY: 'false',
      INIT_ADMIN_API_TOKENS: ADMIN_TOKEN,
      INIT_FRONTEND_API_TOKENS: FRONTEND_TOKEN,
    },
  });
  const exited = once(server, 'exit');
  cleanups.push(() => (server.kill('SIGKILL'), exited));
  await until(async () => (await fetch(`${url}/health`)).ok, 400_000);

  async function admin(path: string, body = {}) {
    const headers = { authorization: ADMIN_TOKEN, 'content-type': 'application/json' };
    const address = `${url}/api/admin/projects/default/features${path}`;
    const response = await fetch(address, { method: 'POST', headers, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
  }
  return { url: `${url}/api/frontend`, admin, query: database.query };
}
