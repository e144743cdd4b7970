import { entries } from './scripts/entries.mjs';

export default {
  entry: [
    ...Object.values(entries).map((source) => `packages/${source}.ts`),
    'packages/cli/src/main.ts',
    '**/*.{test,spec}.{ts,tsx}',
    '.size-limit.mjs',
    // What is run, bundled or compiled by its path.
    'scripts/*.mjs',
    'packages/bench/**/*.mjs',
    'packages/*/browser/**',
    'packages/**/*Script.ts',
    'type-tests/**',
  ],
  ignore: ['packaging/apps/**'],
  ignoreExportsUsedInFile: true,
};
