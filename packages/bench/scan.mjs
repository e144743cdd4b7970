// Times the built `halyard scan` on a generated project. Every file reads a flag, so each one has to be parsed.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { root } from '../../scripts/run.mjs';
import { figure, printTable } from './report.mjs';

const CASES = [
  { files: 5000, flags: 500 },
  { files: 5000, flags: 500, wrapped: true },
  { files: 10_000, flags: 500 },
  { files: 5000, flags: 10_000 },
  { files: 5000, flags: 50_000 },
];
const FILES_A_FOLDER = 25;
const RUNS = 3;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const logic = times(
  6,
  (index) => `
function total${index}(items: { price: number; amount: number }[], discount = 0) {
  const sum = items.reduce((all, { price, amount }) => all + price * amount, 0);
  if (sum > ${index * 10}) return Math.round(sum * (1 - discount));
  return sum;
}
`,
).join('');

const rows = (text) => times(10, (index) => `  <li title="Item ${index}"><b>${text}</b></li>\n`).join('');

const KINDS = Object.entries({
  ts: (key) => `import { client } from '../flags';\n${logic}\nexport const enabled = () => client.isOn('${key}');\n`,
  tsx: (key) => `import { FeatureFlag } from 'halyard-flags/react';\n${logic}
export const List = ({ name }) => (\n<FeatureFlag flag="${key}">\n${rows('{name}')}</FeatureFlag>\n);\n`,
  'component.ts': (key) => `import { Component } from '@angular/core';\n${logic}
@Component({ template: \`<ul *booleanFeatureFlag="'${key}'; default: false">\n${rows('{{ name }}')}</ul>\` })
export class List {}\n`,
  html: (key) => `<ul *stringFeatureFlag="'${key}'; default: 'a'; value: 'b'">\n${rows('{{ name }}')}</ul>\n`,
  vue: (key) => `<script setup lang="ts">\nimport { FeatureFlag } from 'halyard-flags/vue';\n${logic}</script>
<template>\n<FeatureFlag flag="${key}">\n${rows('{{ name }}')}</FeatureFlag>\n</template>\n`,
});

/** The same files with the project's own wrappers, which take scan a second pass. */
const WRAPPERS = `import { useFeatureIsOn } from 'halyard-flags/react';
export const client = { check: (name) => useFeatureIsOn(name) };
export const Gate = ({ flag, children }) => (client.check(flag) ? children : null);
@Directive({ selector: '[appIf]' }) export class If { @Input() appIf; on = () => client.check(this.appIf); }
`;
const wrap = (text) =>
  text
    .replace('.isOn(', '.check(')
    .replace(/\*\w+FeatureFlag/, '*appIf')
    .replace(/'halyard-flags\/react'|'halyard-flags\/vue'/, `'../flags'`)
    .replaceAll('FeatureFlag', 'Gate');

/** Writes the project, and gives its number of lines. The last flag, and any beyond one a file, is unused. */
function generate(folder, { files, flags, wrapped }) {
  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  write('flags.yaml', times(flags + 1, (index) => `flag-${index}: false\n`).join(''));
  if (wrapped) {
    write('src/flags.ts', WRAPPERS);
    write('src/Gate.vue', `<script setup>useFeatureIsOn(defineProps(['flag']).flag)</script>`);
  }
  let lines = 0;
  for (let index = 0; index < files; index++) {
    const [extension, source] = KINDS[index % KINDS.length];
    const text = source(`flag-${index % flags}`);
    write(`src/part${Math.floor(index / FILES_A_FOLDER)}/file${index}.${extension}`, wrapped ? wrap(text) : text);
    lines += text.split('\n').length - 1;
  }
  return lines;
}

const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

function timeScan(cwd, { files, flags }) {
  const args = ['--import', REPORT_USAGE, join(root, 'dist/cli.js'), 'scan', 'flags.yaml', 'src', '--json'];
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', maxBuffer: Infinity });
  const seconds = (performance.now() - start) / 1000;
  const { findings, possiblyUsed, skipped } = JSON.parse(stdout);
  const read = Math.min(files, flags);
  const unused = times(flags + 1 - read, (index) => `flag-${read + index}`);
  assert.deepEqual([findings.map(({ key }) => key), possiblyUsed, skipped], [unused, [], []]);
  const { userCPUTime, maxRSS } = JSON.parse(stderr);
  return { seconds, cpu: userCPUTime / 1e6, megabytes: maxRSS / 1024 };
}

function measure(sizes) {
  const folder = mkdtempSync(join(tmpdir(), 'halyard-scan-'));
  try {
    const lines = generate(folder, sizes);
    const runs = times(RUNS, () => timeScan(folder, sizes)).sort((a, b) => a.seconds - b.seconds);
    const { seconds, cpu, megabytes } = runs[Math.floor(RUNS / 2)];
    return {
      reads: sizes.wrapped ? 'through wrappers' : 'direct',
      files: figure(sizes.files),
      lines: figure(lines),
      flags: figure(sizes.flags),
      seconds: figure(seconds),
      'CPU s': figure(cpu),
      MB: figure(megabytes),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

printTable(
  `halyard scan: TypeScript, JSX, Angular and Vue files that each read a flag (median of ${RUNS})`,
  CASES.map(measure),
);
