// How the command's CPU time and memory grow with the flag file, and what a switch on its page costs.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { stringify } from 'yaml';
import { figure, printTable } from './report.mjs';
import { median } from './timing.mjs';
import { payloadOf } from './workload.mjs';

const command = resolve(process.argv[2] ?? 'dist/cli.js');
const SIZES = process.argv[3]?.split(',').map(Number) ?? [5000, 50_000];
const folder = mkdtempSync(join(tmpdir(), 'halyard-bench-'));

/** Runs in the command's process, and tells what it has used when asked and at its end. */
const METER = `const tell = () => process.send(process.resourceUsage());
process.on('message', tell).once('beforeExit', tell).channel.unref();`;
writeFileSync(join(folder, 'meter.cjs'), METER);
writeFileSync(join(folder, 'app.js'), "client.isOn('flag-1');");

const start = (args, stdout = 'ignore') =>
  fork(command, args, { cwd: folder, execArgv: ['-r', './meter.cjs'], stdio: ['ignore', stdout, 'ignore', 'ipc'] });

async function usageOf(child) {
  const [{ userCPUTime, systemCPUTime, maxRSS }] = await once(child, 'message');
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

async function measure(args) {
  const child = start(args);
  const [usage, [code]] = await Promise.all([usageOf(child), once(child, 'exit')]);
  if (code !== 0) throw new Error(`halyard ${args.join(' ')} exited with ${code}.`);
  return usage;
}

async function firstState(url) {
  let text = '';
  for await (const chunk of (await fetch(`${url}/_halyard/events`)).body.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    if (chunk.endsWith('}\n\n')) return JSON.parse(text.slice(text.indexOf('{')));
  }
}

/** What the server spends on starting, and the median for one switch with its reply. */
async function measureServe() {
  const server = start(['serve', 'flags.yaml', '--port', '0'], 'pipe');
  const [url] = /http:\S+/.exec(await once(server.stdout, 'data'));
  const ask = () => (server.send(''), usageOf(server));
  const started = await ask();
  let state = await firstState(url);
  const { key } = state.flags.find(({ on }) => on !== undefined);
  const readings = [await ask()];
  for (const value of [true, false, true]) {
    const body = JSON.stringify({ key, value, revision: state.revision });
    const headers = { 'content-type': 'application/json' };
    state = await (await fetch(`${url}/_halyard/edit`, { method: 'POST', headers, body })).json();
    readings.push(await ask());
  }
  server.kill();
  const seconds = median(readings.slice(1).map((reading, index) => reading.seconds - readings[index].seconds));
  return { serve: started, 'a switch': { ...readings.at(-1), seconds } };
}

const RUNS = {
  check: ['check', 'flags.yaml'],
  'check, JSON': ['check', 'flags.json'],
  eval: ['eval', 'flags.yaml', '--context', '{"id":"u1"}'],
  types: ['types', 'flags.yaml'],
  build: ['build', 'flags.yaml'],
  scan: ['scan', 'flags.yaml', 'app.js'],
  'diff, all changed': ['diff', 'empty.json', 'flags.yaml'],
};

const rows = {};
for (const size of SIZES) {
  const payload = payloadOf(size);
  writeFileSync(join(folder, 'flags.yaml'), stringify(payload, { aliasDuplicateObjects: false }));
  writeFileSync(join(folder, 'flags.json'), JSON.stringify(payload));
  writeFileSync(join(folder, 'empty.json'), '{"features":{}}');
  const results = {};
  for (const [name, args] of Object.entries(RUNS)) results[name] = await measure(args);
  for (const [name, { seconds, megabytes }] of Object.entries({ ...results, ...(await measureServe()) })) {
    rows[name] = {
      '': name,
      ...rows[name],
      [`${figure(size)}: s`]: figure(seconds),
      [`${figure(size)}: MB`]: figure(megabytes),
    };
  }
}
printTable('CPU time and peak memory of the command, by the number of flags in a YAML file', Object.values(rows));
rmSync(folder, { recursive: true });
