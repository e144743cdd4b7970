// Checks the shops against their flag file, and their types against the built package.
import { run } from './run.mjs';
import { ensureBuilt } from './setup.mjs';
import { frameworks } from './shops.mjs';

const halyard = (command, ...args) => run('node', ['dist/cli.js', command, 'examples/flags.yaml', ...args]);

ensureBuilt();
halyard('check');
halyard('types', '--out', 'examples/shared/flags.gen.d.ts', '--check');
// One shop at a time, so that each must read every flag.
for (const framework of frameworks) halyard('scan', `examples/${framework}`, 'examples/shared', '--ci');

run('tsc', ['-p', 'examples/react']);
run('ngc', ['-p', 'examples/angular', '--noEmit']);
run('vue-tsc', ['-p', 'examples/vue']);
run('tsc', ['-p', 'examples/test']);
