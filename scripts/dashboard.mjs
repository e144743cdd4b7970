// Builds and serves the Next.js example, for `npm run dashboard` and its tests.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { root, toolEnv } from './run.mjs';

const app = join(root, 'examples', 'next');
const next = join(root, 'node_modules', 'next', 'dist', 'bin', 'next');
// Without this, Next.js may ask the registry for other platforms' compilers and rewrite the lockfile.
const env = { ...toolEnv, NEXT_IGNORE_INCORRECT_LOCKFILE: '1' };

export const flagFile = join(app, 'flags.yaml');

/** Runs a Node program until `stop` or this process's end, and waits for it to print its address. */
async function serve(args) {
  const child = spawn(process.execPath, args, { env });
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const ended = once(child, 'exit').then(() => void process.off('exit', kill));
  let [printed, errors] = ['', ''];
  child.stderr.on('data', (text) => (errors += text));
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => {
      const [address] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec((printed += text)) ?? [];
      if (address) resolve(address);
    });
    ended.then(() => reject(new Error(`${args.join(' ')} has ended: ${errors}`)), reject);
  });
  return { url, child, ended, errors: () => errors, stop: () => (kill(), ended) };
}

/** Makes the production build, with the flag server's address in it. */
export async function buildDashboard(flagsUrl) {
  const options = { env: { ...env, NEXT_PUBLIC_FLAGS_URL: flagsUrl } };
  await promisify(execFile)(process.execPath, [next, 'build', app], options).catch(({ stdout, stderr }) => {
    throw new Error(`next build has failed:\n${stdout}${stderr}`);
  });
}

export const serveFlags = (file, port = '0') => serve([join(root, 'dist', 'cli.js'), 'serve', file, '--port', port]);

export const serveDashboard = () => serve([next, 'start', app, '--hostname', '127.0.0.1', '--port', '0']);
