// The package's build ships the script's text in place of this module (see `rollup.config.mjs`), so only this
// repository needs esbuild.
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

/** Bundles `../page` with this file as the core. */
export const bundleWith = (core: string): string =>
  buildSync({
    absWorkingDir: fileURLToPath(new URL('../../../..', import.meta.url)),
    entryPoints: ['packages/testing/src/page/index.ts'],
    alias: { 'halyard-flags': `./${core}` },
    bundle: true,
    format: 'iife',
    target: 'es2022',
    minify: true,
    write: false,
  }).outputFiles[0]!.text;

/** The text of the script that the helpers add to every document. */
export const pageScript = bundleWith('packages/core/src/index.ts');
