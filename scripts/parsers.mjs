// Bundles the parsers that `scan` and `remove` need, so that they work whatever a project has installed. TypeScript 7 has
// no parser to call, and a dependency on an older one would add 23 MB and a second `tsc` to every app.
import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const PARSERS = {
  typescript: { from: 'typescript', code: "module.exports = require('typescript');" },
  angular: { from: '@angular/compiler', code: "export * from '@angular/compiler';" },
  vue: {
    from: '@vue/compiler-sfc',
    code: "export { parse } from '@vue/compiler-sfc/dist/compiler-sfc.esm-browser.js';",
  },
};
const NOTICES = ['LICENSE', 'LICENSE.txt', 'ThirdPartyNoticeText.txt'];

/** Writes each parser of the project in `root` to `folder`, with its licence. */
export function bundleParsers(root, folder) {
  for (const [name, { from, code }] of Object.entries(PARSERS)) {
    buildSync({
      stdin: { contents: code, resolveDir: root },
      outfile: join(folder, `${name}.cjs`),
      bundle: true,
      minify: true,
      // `remove` tells Angular's nodes apart by their classes.
      keepNames: name === 'angular',
      platform: 'node',
      target: 'node20',
      external: ['source-map-support'],
      logLevel: 'error',
    });
    for (const notice of NOTICES) {
      const path = join(root, 'node_modules', from, notice);
      if (existsSync(path)) copyFileSync(path, join(folder, `${name}.${notice}`));
    }
  }
}
