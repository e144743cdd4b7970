// Builds and serves the Next.js example, for `npm run dashboard` and its tests.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { root, toolEnv } from './run.mjs';
import { spawnServer } from './servers.mjs';

const app = join(root, 'examples', 'next');
const next = join(root, 'node_modules', 'next', 'dist', 'bin', 'next');
// Without this, Next.js may ask the registry for other platforms' compilers and rewrite the lockfile.
const env = { ...toolEnv, NEXT_IGNORE_INCORRECT_LOCKFILE: '1' };

export const flagFile = join(app, 'flags.yaml');

/** Makes the production build, with the flag server's address in it. */
export async function buildDashboard(flagsUrl) {
  const options = { env: { ...env, NEXT_PUBLIC_FLAGS_URL: flagsUrl } };
  await promisify(execFile)(process.execPath, [next, 'build', app], options).catch(({ stdout, stderr }) => {
    throw new Error(`next build has failed:\n${stdout}${stderr}`);
  });
}

// On 127.0.0.1, Next.js takes the middleware's rewrites for another site's, and sends each through a proxy to itself.
export const serveDashboard = () => spawnServer([next, 'start', app, '--hostname', 'localhost', '--port', '0'], env);
