import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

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
    rules: {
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
