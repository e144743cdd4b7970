import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** The environment for the project's tools: local binaries first, telemetry off. */
export const toolEnv = {
  ...process.env,
  PATH: join(root, 'node_modules', '.bin') + delimiter + process.env.PATH,
  NEXT_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
};

/** Runs a command, by default in the project's root, and ends this process if it fails. */
export function run(command, args = [], env = {}, cwd = root) {
  const { status, error } = spawnSync(command, args, {
    cwd,
    stdio: 'inherit',
    env: { ...toolEnv, ...env },
    shell: process.platform === 'win32',
  });
  if (status === 0) return;
  console.error(`Failed: ${[command, ...args].join(' ')}${error ? ` (${error.message})` : ''}`);
  process.exit(status ?? 1);
}

/** Runs commands two at a time, printing each one's output whole, and then ends this process if any has failed. */
export async function runSideBySide(commands) {
  const waiting = [...commands];
  const failed = [];
  async function work() {
    while (waiting.length) {
      const [command, ...args] = waiting.shift();
      const line = [command, ...args].join(' ');
      const child = spawn(command, args, { cwd: root, env: toolEnv, shell: process.platform === 'win32' });
      const output = [];
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => output.push(chunk));
      const [status] = await once(child, 'close');
      console.log(`\n> ${line}\n${Buffer.concat(output)}`);
      if (status !== 0) failed.push(line);
    }
  }
  await Promise.all([work(), work()]);
  if (!failed.length) return;
  console.error(`Failed: ${failed.join('; ')}`);
  process.exit(1);
}
