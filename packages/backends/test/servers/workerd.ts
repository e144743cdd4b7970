import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import workerd from 'workerd';

/** Runs a Worker on Cloudflare's own runtime. It listens on loopback, and can reach nothing else. */
export async function startWorker(script: string, compatibilityDate: string) {
  const folder = mkdtempSync(join(tmpdir(), 'halyard-workerd-'));
  writeFileSync(join(folder, 'worker.js'), script);
  writeFileSync(
    join(folder, 'config.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${compatibilityDate}",
        )),
        (name = "internet", network = (allow = ["local"])),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  );
  const child = spawn(workerd, ['serve', 'config.capnp', '--control-fd=3'], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  const log: string[] = [];
  child.stderr!.on('data', (text) => log.push(`${text}`));
  const exited = once(child, 'exit');
  const [message] = await Promise.race([
    once(child.stdio[3] as Readable, 'data'),
    exited.then(() => Promise.reject(new Error(`workerd did not start: ${log.join('')}`))),
  ]);
  return {
    url: `http://127.0.0.1:${JSON.parse(message).port}`,
    /** What the runtime has logged since the last call. */
    takeLog: () => log.splice(0).join(''),
    async stop() {
      child.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true });
    },
  };
}
