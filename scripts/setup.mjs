// The set-up that `npm start` and `npm test` share. It imports nothing that needs installing.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { root, run } from './run.mjs';

const filesIn = (path) =>
  statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesIn(join(path, name))) : [path];

function digest(paths) {
  const hash = createHash('sha256');
  const files = paths.map((path) => join(root, path)).filter((path) => existsSync(path));
  for (const file of files.flatMap(filesIn)) hash.update(relative(root, file)).update(readFileSync(file));
  return hash.digest('hex');
}

/** Runs `step` unless `stamp` shows that it has run on these very inputs. */
export function whenChanged(stamp, inputs, step) {
  const file = join(root, stamp);
  const current = digest(inputs);
  if (existsSync(file) && readFileSync(file, 'utf8') === current) return;
  step();
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, current);
}

/** Installs the locked dependencies, unless they are there. */
export function ensureInstalled() {
  whenChanged('node_modules/.halyard-installed', ['package-lock.json'], () => {
    console.log('Installing dependencies.');
    const command = existsSync(join(root, 'node_modules')) ? 'install' : 'ci';
    run('npm', [command, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  });
}

/** Builds `dist`, unless it is current. */
export function ensureBuilt() {
  const sources = readdirSync(join(root, 'packages')).map((name) => `packages/${name}/src`);
  const settings = ['package-lock.json', 'rollup.config.mjs', 'scripts', 'tsconfig.base.json', 'tsconfig.build.json'];
  const stamp = '.build/.halyard-built';
  const build = () => {
    console.log('Building the package.');
    run('node', ['scripts/build.mjs']);
  };
  if (!existsSync(join(root, 'dist')) && existsSync(join(root, stamp))) writeFileSync(join(root, stamp), '');
  whenChanged(stamp, [...sources, 'packages/cli/assets', 'packages/schematics/assets', ...settings], build);
}
