// Checks the built package: its public API, the bytes of each entry, and how bundlers and TypeScript resolve it.
import { entries, isEsmOnly } from './entries.mjs';
import { run } from './run.mjs';

const esmOnly = Object.keys(entries).filter(isEsmOnly);

run('node', ['scripts/api-report.mjs']);
run('size-limit');
run('publint', ['--strict']);
run('attw', ['--pack', '--format=ascii', '--profile=node16', '--exclude-entrypoints', 'flags.schema.json', ...esmOnly]);
run('attw', ['--pack', '--format=ascii', '--profile=esm-only', '--entrypoints', ...esmOnly]);
