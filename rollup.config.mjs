import { existsSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dts } from 'rollup-plugin-dts';
import { entries } from './scripts/entries.mjs';

// `ngc` has compiled `packages` into `.build`. Every bare import stays external, the package's own name included,
// so that all entries share one core and one `Register`.
const external = (id) => !id.startsWith('.') && !isAbsolute(id);
const built = Object.entries(entries).filter(([, source]) => existsSync(`.build/${source}.js`));
const inputs = (list) => Object.fromEntries(list.map(([name, source]) => [name, `.build/${source}.js`]));

// Angular's entries are ES modules only. They end in `.mjs`, as jest-preset-angular transforms no other dependency.
const isAngular = (name) => name.startsWith('angular');

/** Resolves an import of a folder to its index, as TypeScript does. */
const folderIndex = {
  name: 'folder-index',
  resolveId(id, importer) {
    return importer && !id.endsWith('/index') ? this.resolve(`${id}/index`, importer) : null;
  },
};

/** Runs the module that bundles the Playwright helpers' page script, and ships the resulting text in its place. */
const pageScript = {
  name: 'page-script',
  async load(id) {
    if (basename(id) !== 'pageScript.js') return null;
    const { pageScript } = await import(pathToFileURL(id).href);
    return `export const pageScript = ${JSON.stringify(pageScript)};`;
  },
};

const scripts = (list, format, extension) => ({
  input: inputs(list),
  external,
  plugins: [folderIndex, pageScript],
  output: {
    dir: 'dist',
    format,
    entryFileNames: ({ name }) => `[name].${isAngular(name) ? 'mjs' : extension}`,
    chunkFileNames: `chunks/[name]-[hash].${extension}`,
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    // Jest runs CommonJS without `import()`, so lazy imports become lazy calls of `require`.
    dynamicImportInCjs: false,
    // Rollup drops module directives.
    banner: ({ isEntry, name }) => (isEntry && name === 'react' ? "'use client';" : ''),
  },
});

const types = ([name, source]) => ({
  input: `.build/${source}.d.ts`,
  external,
  plugins: [dts()],
  output: (isAngular(name) ? ['d.ts'] : ['d.ts', 'd.cts']).map((extension) => ({
    file: `dist/${name}.${extension}`,
  })),
});

const command = {
  input: '.build/cli/src/main.js',
  external,
  plugins: [folderIndex],
  output: { file: 'dist/cli.js', inlineDynamicImports: true, banner: '#!/usr/bin/env node' },
};

const servePage = { input: '.build/cli/src/page/main.js', output: { file: 'dist/page/page.js' } };

export default [
  scripts(built, 'es', 'js'),
  scripts(
    built.filter(([name]) => !isAngular(name)),
    'cjs',
    'cjs',
  ),
  ...built.map(types),
  command,
  servePage,
];
