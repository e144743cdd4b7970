import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noImportCircle } from './scripts/noImportCircle.mjs';

const folders = readdirSync(new URL('packages', import.meta.url));

/** Lets a folder's source reach into the `allowed` folders and import the `entries` of the package, and no others. */
function imports(folder, { allowed = [], entries = [], node = false }) {
  const closed = folders.filter((name) => name !== folder && !allowed.includes(name));
  const open = entries.map((entry) => `(?!${entry}$)`).join('');
  const patterns = [
    { regex: `(^|/)(${closed.join('|')})/src`, message: 'Imports run one way: see CONTRIBUTING.md.' },
    { regex: `^${open}halyard-flags`, message: 'Imports run one way: see CONTRIBUTING.md.' },
    ...(node ? [] : [{ regex: '^node:', message: 'This code runs in browsers and on edge runtimes.' }]),
  ];
  return { files: [`packages/${folder}/src/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

/** The core's folders, each of which may import only those after it. */
const rooms = ['binding', 'sources', 'reads', 'effects', 'state', 'storage', 'support', 'contract'];

function roomImports(room, index) {
  const { rules } = imports('core', { allowed: ['rules'] });
  const above = ['client', 'requests', 'index', ...rooms.slice(0, index)];
  const pattern = {
    regex: `^\\.\\./(${above.join('|')})(/|$)`,
    message: "The core's folders import one way: see CONTRIBUTING.md.",
  };
  rules['no-restricted-imports'][1].patterns.push(pattern);
  return { files: [`packages/core/src/${room}/**`], rules };
}

const root = 'halyard-flags';

export default defineConfig(
  globalIgnores([
    '.build',
    '.cache',
    '**/dist',
    '**/.next',
    '**/.nuxt',
    '**/.output',
    '**/.angular',
    '**/next-env.d.ts',
    '**/test-results',
  ]),
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['packages/*/src/**/*.{ts,tsx}'],
    ignores: ['packages/bench/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: './tsconfig.build.json', tsconfigRootDir: import.meta.dirname } },
    plugins: { halyard: { rules: { 'no-import-circle': noImportCircle } } },
    rules: {
      'halyard/no-import-circle': 'error',
      // The client's members are closures, so they may be passed around.
      '@typescript-eslint/unbound-method': 'off',
      // Types derived from `Register` look redundant here, where no app has filled it.
      '@typescript-eslint/no-redundant-type-constituents': 'off',
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(Program, ExportNamedDeclaration) > VariableDeclaration[kind!="const"]',
          message: 'No module-level mutable state.',
        },
        { selector: 'ExportAllDeclaration', message: 'Name each export.' },
      ],
    },
  },
  imports('rules', {}),
  imports('transport', {}),
  imports('core', { allowed: ['rules'] }),
  ...rooms.map(roomImports),
  imports('backends', { allowed: ['rules', 'transport'], entries: [root] }),
  imports('integrations', { allowed: ['transport'], entries: [root] }),
  ...['react', 'vue', 'server'].map((folder) => imports(folder, { entries: [root] })),
  imports('devtools', { allowed: ['server'], entries: [root] }),
  imports('angular', { entries: [root, `${root}/angular`, `${root}/(server|browser)`] }),
  imports('next', { entries: [root, `${root}/react`, `${root}/(server|browser)`, `${root}/next.*`] }),
  imports('nuxt', { entries: [root, `${root}/vue`, `${root}/(server|browser)`, `${root}/devtools`], node: true }),
  imports('schematics', { node: true }),
  imports('testing', { entries: [root], node: true }),
  imports('cli', { allowed: ['rules', 'transport', 'backends'], entries: [`${root}(/.*)?`], node: true }),
);
