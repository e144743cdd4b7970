import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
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

    let command = join(built, 'cli.js');
    const env = { ...process.env, HALYARD_KEY: undefined, NODE_PATH: undefined };

    function start(args) {
      const child = spawn(process.execPath, [command, ...args], { cwd: folder, env });
      const output = { stdout: '', stderr: '' };
      for (const name of ['stdout', 'stderr'])
        child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
      children.add(child);
      return { child, output, ended: once(child, 'close') };
    }

    async function run(...args) {
      const { output, ended } = start(args);
      const [code] = await ended;
      return { ...output, code };
    }

    return {
      env,
      path,
      write,
      read: (name) => readFileSync(path(name), 'utf8'),
      /** Saves as editors do: to another file, which then takes this one's place. */
      replace(name, content) {
        write(`${name}~`, content);
        renameSync(path(`${name}~`), path(name));
      },
      /** From now on runs a copy in this folder's `node_modules`, beside its dependencies and nothing else. */
      install() {
        cpSync(built, path('node_modules/halyard-flags/dist'), { recursive: true });
        cpSync('package.json', path('node_modules/halyard-flags/package.json'));
        for (const name of Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies)) {
          mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true });
          symlinkSync(resolve('node_modules', name), path(`node_modules/${name}`), 'junction');
        }
        command = path('node_modules/halyard-flags/dist/cli.js');
      },
      run,
      /** Runs with `--json`, and gives the report with the exit code. */
      async report(...args) {
        const { stdout, code } = await run(...args, '--json');
        return { ...JSON.parse(stdout), code };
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

/** `line:column` of the first `needle` in `text`. */
export function placeOf(text, needle) {
  if (!text.includes(needle)) throw new Error(`${needle} is not in ${text}`);
  const lines = text.slice(0, text.indexOf(needle)).split('\n');
  return `${lines.length}:${lines.at(-1).length + 1}`;
}

export const utf16 = (text) => Buffer.from(text, 'utf16le');
