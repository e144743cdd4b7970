import { build } from 'esbuild';

/** Bundles a module's text for production, with the built package and its lazy imports inside. */
export async function bundle(contents, external = []) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    external,
    // The project's own settings would lead `halyard-flags` to its source.
    tsconfigRaw: {},
    define: { 'process.env.NODE_ENV': '"production"', ngDevMode: 'false' },
  });
  return outputFiles[0].text;
}
