// `npm test` runs every check. With `--matrix` it runs the slow suites instead, which CONTRIBUTING.md lists.
import { ensureNginx } from './nginx.mjs';
import { run, runSideBySide } from './run.mjs';
import { ensureBuilt, ensureInstalled } from './setup.mjs';

ensureInstalled();
const { ensureChromium } = await import('./chromium.mjs');
ensureChromium();
ensureNginx();
ensureBuilt();

const script = (name) => ['npm', 'run', '--silent', name];

function runAloud(command, ...args) {
  console.log(`\n> ${[command, ...args].join(' ')}`);
  run(command, args);
}

if (process.argv.includes('--matrix')) {
  runAloud('playwright', 'test', '--grep', '@matrix', '--reporter=list');
} else {
  // Each of these keeps one core busy. The longest comes first.
  await runSideBySide([
    script('lint'),
    script('check:package'),
    script('check:examples'),
    script('check:docs'),
    script('typecheck'),
    ['tsc', '-p', 'type-tests'],
    ['node', 'scripts/check-templates.mjs'],
    ['node', 'scripts/check-optional.mjs'],
  ]);
  runAloud('jest', '--maxWorkers=2');
  runAloud('playwright', 'test', '--grep-invert', '@matrix');
}
