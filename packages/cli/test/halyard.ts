import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { until } from '../../../test-support/until';

/** Builds the command from source, laid out as in `dist`, and runs it as a process in scratch folders. */
export function workbench() {
  mkdirSync('.cache', { recursive: true });
  const built = mkdtempSync(resolve('.cache/cli-'));
  const scratch = mkdtempSync(join(tmpdir(), 'halyard test '));
  const children = new Set();
  buildSync({
    entryPoints: { cli: 'packages/cli/src/main.ts', 'page/page': 'packages/cli/src/page/main.ts' },
    outdir: built,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    tsconfig: 'tsconfig.base.json',
  });
  cpSync('packages/cli/assets', built, { recursive: true });

  /** A new folder that holds `files`. */
  function project(files = {}) {
    const folder = mkdtempSync(join(scratch, 'app '));
    const path = (name) => join(folder, name);
    const write = (name, content) => {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(
        path(name),
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
    };
    for (const [name, content] of Object.entries(files)) write(name, content);

    function start(args) {
      const child = spawn(process.execPath, [join(built, 'cli.js'), ...args], { cwd: folder });
      const output = { stdout: '', stderr: '' };
      for (const name of ['stdout', 'stderr'])
        child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
      children.add(child);
      return { child, output, ended: once(child, 'close') };
    }

    return {
      path,
      write,
      read: (name) => readFileSync(path(name), 'utf8'),
      /** Saves as editors do: to another file, which then takes this one's place. */
      replace(name, content) {
        write(`${name}~`, content);
        renameSync(path(`${name}~`), path(name));
      },
      async run(...args) {
        const { output, ended } = start(args);
        const [code] = await ended;
        return { ...output, code };
      },
      async serve(...args) {
        const { child, output, ended } = start(['serve', '--port', '0', ...args]);
        await until(() => /http:\S+/.test(output.stdout) || child.exitCode !== null, 30_000);
        if (child.exitCode !== null) throw new Error(output.stderr);
        return { url: /http:\S+/.exec(output.stdout)[0], output, stop: () => (child.kill(), ended) };
      },
    };
  }

  function close() {
    for (const child of children) child.kill();
    for (const folder of [built, scratch]) rmSync(folder, { recursive: true, force: true });
  }

  return { project, close };
}
