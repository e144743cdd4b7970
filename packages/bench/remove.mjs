// Times the built `halyard remove --write` on a generated project in which every file reads a flag.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { root } from '../../scripts/run.mjs';
import { figure, printTable } from './report.mjs';

const FILES = 5000;
const RUNS = 3;
/** How many flags the files are spread over. */
const SPREADS = [50, 5];

const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');
const helpers = lines(
  6,
  (index) => `export function price${index}(amount: number, discount = 0) {
  const net = amount * ${index + 1};
  if (discount) return Math.round(net * (1 - discount));
  return net;
}
`,
);
const items = (text) => lines(10, (index) => `    <li title="Item ${index}"><b>${text}</b></li>`);

const SOURCES = Object.entries({
  ts: (key) => `import { client } from '../client';\n${helpers}
export function label(name: string) {\n  if (client.isOn('${key}')) return name;\n  return 'old';\n}\n`,
  tsx: (key) => `import { useToggle } from '../useToggle';\n${helpers}
export function List({ name }) {\n  const on = useToggle('${key}');\n  return on ? (\n  <ul>\n${items('{name}')}\n  </ul>\n  ) : null;\n}\n`,
  'component.ts': (key) => `import { Component } from '@angular/core';
import { injectFeatureValue } from 'halyard-flags/angular';\n${helpers}
@Component({ template: \`\n  @if (on()) {\n${items('{{ name }}')}\n  }\n\` })
export class List {\n  protected on = injectFeatureValue('${key}', false);\n}\n`,
  html: (key) => `<ul *booleanFeatureFlag="'${key}'; default: false">\n${items('{{ name }}')}\n</ul>\n`,
  vue: (key) => `<script setup lang="ts">\nimport { useFeatureIsOn } from 'halyard-flags/vue';
${helpers.replaceAll('export ', '')}\nconst on = useFeatureIsOn('${key}');\n</script>
<template>\n  <ul v-if="on">\n${items('{{ name }}')}\n  </ul>\n</template>\n`,
});

function generate(folder, flags) {
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  write('flags.yaml', `${lines(flags + 1, (index) => `flag-${index}: true`)}\n`);
  write('src/client.ts', `import { createClient } from 'halyard-flags';\nexport const client = createClient({});\n`);
  write(
    'src/useToggle.ts',
    `import { useFeatureIsOn } from 'halyard-flags/react';\nexport const useToggle = (name: string) => useFeatureIsOn(name);\n`,
  );
  for (let index = 0; index < FILES; index++) {
    const [extension, source] = SOURCES[index % SOURCES.length];
    const key = `flag-${Math.floor(index / SOURCES.length) % flags}`;
    write(`src/part${Math.floor(index / 25)}/file${index}.${extension}`, source(key));
  }
}

function timeRemove(flags) {
  const cwd = mkdtempSync(join(tmpdir(), 'halyard-remove-'));
  try {
    generate(cwd, flags);
    const command = 'remove flag-0 src --value true --flags flags.yaml --write --json'.split(' ');
    const start = performance.now();
    const output = execFileSync(process.execPath, [join(root, 'dist/cli.js'), ...command], {
      cwd,
      maxBuffer: Infinity,
    });
    const seconds = (performance.now() - start) / 1000;
    const { changes, left } = JSON.parse(output);
    assert.deepEqual([changes.length, left], [FILES / flags + 1, []]);
    for (const { file } of changes) assert.doesNotMatch(readFileSync(join(cwd, file), 'utf8'), /flag-0|\bon\b/);
    return seconds;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

printTable(
  `halyard remove: TypeScript, JSX, Angular and Vue files that each read a flag (median of ${RUNS})`,
  SPREADS.map((flags) => {
    const seconds = Array.from({ length: RUNS }, () => timeRemove(flags)).sort((a, b) => a - b);
    return { files: figure(FILES), changed: figure(FILES / flags), seconds: figure(seconds[Math.floor(RUNS / 2)]) };
  }),
);
