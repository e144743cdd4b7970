// `npm run bench` runs every benchmark, each in a process of its own; `npm run bench -- reads bytes` runs those two.
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { root, run } from '../../scripts/run.mjs';
import { ensureBuilt, ensureInstalled } from '../../scripts/setup.mjs';

const BENCHMARKS = ['reads', 'requests', 'updates', 'bytes', 'scale', 'save', 'scan', 'remove', 'commands'];
const PEERS = [
  '@growthbook/growthbook',
  '@growthbook/growthbook-react',
  '@openfeature/react-sdk',
  '@openfeature/angular-sdk',
  '@unleash/proxy-client-react',
  'react',
  '@angular/core',
  'vue',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
const unknown = chosen.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}

ensureInstalled();
(await import('../../scripts/chromium.mjs')).ensureChromium();
ensureBuilt();

const versionOf = (name) => JSON.parse(readFileSync(join(root, 'node_modules', name, 'package.json'))).version;
console.log(`Node ${process.versions.node} on ${cpus().length} × ${cpus()[0].model}`);
console.log(PEERS.map((name) => `${name} ${versionOf(name)}`).join(', '));
console.log("A ratio is the median, over interleaved rounds, of a contender's time to Halyard's.");
for (const name of chosen) run('node', ['--expose-gc', `packages/bench/${name}.mjs`], { NODE_ENV: 'production' });
