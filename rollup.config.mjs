import { existsSync, readdirSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dts } from 'rollup-plugin-dts';
import { entries, isEsmOnly } from './scripts/entries.mjs';

// `ngc` has compiled `packages` into `.build`. Every bare import stays external, the package's own name included,
// so that all entries share one core and one `Register`.
const external = (id) => !id.startsWith('.') && !isAbsolute(id);
const built = Object.entries(entries).filter(([, source]) => existsSync(`.build/${source}.js`));
const inputs = (list) => Object.fromEntries(list.map(([name, source]) => [name, `.build/${source}.js`]));

// Angular's entries end in `.mjs`, as jest-preset-angular transforms no other dependency.
const isAngular = (name) => name.startsWith('angular');

/** Resolves an import of a folder to its index, as TypeScript does. */
const folderIndex = {
  name: 'folder-index',
  resolveId(id, importer) {
    return importer && !id.endsWith('/index') ? this.resolve(`${id}/index`, importer) : null;
  },
};

/** Ships the text of the Playwright helpers' page script, with the built core in it, in place of its bundler. */
const pageScript = {
  name: 'page-script',
  async load(id) {
    if (basename(id) !== 'pageScript.js') return null;
    const { bundleWith } = await import(pathToFileURL(id).href);
    return `export const pageScript = ${JSON.stringify(bundleWith('dist/index.js'))};`;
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
    banner: ({ isEntry, name }) => (isEntry && ['react', 'next-client'].includes(name) ? "'use client';" : ''),
  },
});

const types = ([name, source]) => ({
  input: `.build/${source}.d.ts`,
  external,
  plugins: [dts()],
  output: (isEsmOnly(name) ? ['d.ts'] : ['d.ts', 'd.cts']).map((extension) => ({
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

/** What `ng add` runs. `build.mjs` puts the collection beside it. */
const schematics = {
  input: '.build/schematics/src/index.js',
  external,
  output: { file: 'dist/schematics/index.cjs', format: 'cjs' },
};

/** The files that the Nuxt module adds to an app by their paths. Those with auto-imports need declarations. */
const NUXT_RUNTIME = 'nuxt/src/runtime';
const nuxtRuntime = [
  {
    input: readdirSync(`.build/${NUXT_RUNTIME}`)
      .filter((file) => file.endsWith('.js'))
      .map((file) => `.build/${NUXT_RUNTIME}/${file}`),
    external,
    output: { dir: 'dist/nuxt-runtime', hoistTransitiveImports: false },
  },
  ...['composables', 'define', 'flagMiddleware', 'getFlags', 'refreshFlagContext', 'setFlagContext'].map((name) => ({
    input: `.build/${NUXT_RUNTIME}/${name}.d.ts`,
    external,
    plugins: [dts()],
    output: { file: `dist/nuxt-runtime/${name}.d.ts` },
  })),
];

export default [
  // Playwright's entry comes second, as it needs the built core.
  scripts(
    built.filter(([name]) => name !== 'playwright'),
    'es',
    'js',
  ),
  scripts([['playwright', entries.playwright]], 'es', 'js'),
  scripts(
    built.filter(([name]) => !isEsmOnly(name)),
    'cjs',
    'cjs',
  ),
  ...built.map(types),
  ...nuxtRuntime,
  schematics,
  command,
  servePage,
];
