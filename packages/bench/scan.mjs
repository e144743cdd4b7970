// Times the built `halyard scan` on a generated project. Every file reads a flag, so each one has to be parsed.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../scripts/run.mjs';
import { figure, printTable } from './report.mjs';

const FILES = 5000;
const FLAGS = 500;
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

/** Writes the project, and gives its number of lines. */
function generate(folder) {
  writeFileSync(join(folder, 'flags.yaml'), times(FLAGS + 1, (index) => `flag-${index}: false\n`).join(''));
  let lines = 0;
  for (let index = 0; index < FILES; index++) {
    const [extension, source] = KINDS[index % KINDS.length];
    const text = source(`flag-${index % FLAGS}`);
    const parent = join(folder, 'src', `part${Math.floor(index / FILES_A_FOLDER)}`);
    mkdirSync(parent, { recursive: true });
    writeFileSync(join(parent, `file${index}.${extension}`), text);
    lines += text.split('\n').length - 1;
  }
  return lines;
}

function timeScan(cwd) {
  const start = performance.now();
  const output = execFileSync(process.execPath, [join(root, 'dist/cli.js'), 'scan', 'flags.yaml', 'src', '--json'], {
    cwd,
  });
  const seconds = (performance.now() - start) / 1000;
  const { files, findings, skipped } = JSON.parse(output);
  assert.deepEqual([files, findings.map(({ key }) => key), skipped], [FILES, [`flag-${FLAGS}`], []]);
  return seconds;
}

const folder = mkdtempSync(join(tmpdir(), 'halyard-scan-'));
try {
  const lines = generate(folder);
  const seconds = times(RUNS, () => timeScan(folder)).sort((a, b) => a - b);
  printTable(`halyard scan: TypeScript, JSX, Angular and Vue files that each read a flag (median of ${RUNS})`, [
    { files: figure(FILES), lines: figure(lines), seconds: figure(seconds[Math.floor(RUNS / 2)]) },
  ]);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
