import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

/**
 * The text of the script in `../page`. The package's build runs this module and ships the text in its place
 * (see `rollup.config.mjs`), so only this repository needs esbuild.
 */
export const pageScript: string = buildSync({
  absWorkingDir: fileURLToPath(new URL('../../../..', import.meta.url)),
  entryPoints: ['packages/testing/src/page/index.ts'],
  tsconfig: 'tsconfig.base.json',
  bundle: true,
  format: 'iife',
  target: 'es2022',
  minify: true,
  write: false,
}).outputFiles[0]!.text;
