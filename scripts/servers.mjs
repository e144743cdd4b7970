// Runs the servers of the examples as child processes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { root, toolEnv } from './run.mjs';

/** Runs a Node program until `stop` or this process's end, and waits for it to print its address. */
export async function spawnServer(args, env = toolEnv, node = process.execPath) {
  const child = spawn(node, args, { env });
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const ended = once(child, 'close').then(() => void process.off('exit', kill));
  let [printed, errors] = ['', ''];
  child.stderr.on('data', (text) => (errors += text));
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => {
      const [address] = /http:\/\/(?:127\.0\.0\.1|localhost):\d+(?=\D)/.exec((printed += text)) ?? [];
      if (address) resolve(address);
    });
    ended.then(() => reject(new Error(errors.trim() || `${args.join(' ')} has ended.`)), reject);
  });
  return { url, child, ended, errors: () => errors, stop: () => (kill(), ended) };
}

/** Runs `halyard serve`, by default on a free port. */
export const serveFlags = (file, port = '0') =>
  spawnServer([join(root, 'dist', 'cli.js'), 'serve', file, '--port', port]);

/** Makes the signals that end this process end its servers too. */
export function exitOnSignals() {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
}
