import { run } from './run.mjs';
import { ensureBuilt, ensureInstalled } from './setup.mjs';

ensureInstalled();
const { ensureChromium } = await import('./chromium.mjs');
ensureChromium();
ensureBuilt();

const steps = [
  ['npm', 'run', '--silent', 'typecheck'],
  ['npm', 'run', '--silent', 'lint'],
  ['tsc', '-p', 'type-tests'],
  ['jest', '--maxWorkers=2'],
  ['playwright', 'test'],
];
for (const [command, ...args] of steps) {
  console.log(`\n> ${[command, ...args].join(' ')}`);
  run(command, args);
}
