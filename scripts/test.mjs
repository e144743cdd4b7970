// `npm test` runs every check. With `--matrix` it runs the slow suites instead, which CONTRIBUTING.md lists.
import { run } from './run.mjs';
import { ensureBuilt, ensureInstalled } from './setup.mjs';

ensureInstalled();
const { ensureChromium } = await import('./chromium.mjs');
ensureChromium();
ensureBuilt();

const script = (name) => ['npm', 'run', '--silent', name];
const checks = [
  script('typecheck'),
  script('lint'),
  ['tsc', '-p', 'type-tests'],
  ['node', 'scripts/check-templates.mjs'],
  script('check:package'),
  script('check:docs'),
  script('check:examples'),
  ['jest', '--maxWorkers=2'],
  ['playwright', 'test', '--grep-invert', '@matrix'],
];
const matrix = [['playwright', 'test', '--grep', '@matrix', '--reporter=list']];

for (const [command, ...args] of process.argv.includes('--matrix') ? matrix : checks) {
  console.log(`\n> ${[command, ...args].join(' ')}`);
  run(command, args);
}
