import { chmodSync, cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundleParsers } from './parsers.mjs';
import { root, run } from './run.mjs';
import { shortenNames } from './shorten.mjs';

for (const folder of ['.build', 'dist']) rmSync(join(root, folder), { recursive: true, force: true });
run('ngc', ['-p', 'tsconfig.build.json']);
shortenNames(join(root, '.build'));
run('rollup', ['-c', '--silent']);
chmodSync(join(root, 'dist/cli.js'), 0o755);
cpSync(join(root, 'packages/cli/assets'), join(root, 'dist'), { recursive: true });
cpSync(join(root, 'packages/schematics/assets'), join(root, 'dist/schematics'), { recursive: true });
bundleParsers(root, join(root, 'dist/parsers'));
