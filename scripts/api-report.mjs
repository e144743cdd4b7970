// Compares the built package's public declarations with the committed report in `api`. `--write` renews the report.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { entries } from './entries.mjs';
import { root } from './run.mjs';

const printer = ts.createPrinter({ removeComments: true });

function usesAny(node) {
  return (
    node.kind === ts.SyntaxKind.AnyKeyword || (!node.name?.text?.startsWith('ɵ') && ts.forEachChild(node, usesAny))
  );
}

mkdirSync(join(root, 'api'), { recursive: true });
for (const name of Object.keys(entries)) {
  const file = join(root, 'api', `${name}.api.txt`);
  const built = readFileSync(join(root, 'dist', `${name}.d.ts`), 'utf8');
  const source = ts.createSourceFile('api.d.ts', built, ts.ScriptTarget.Latest);
  const report = await format(printer.printFile(source), { ...(await resolveConfig(file)), parser: 'typescript' });

  if (usesAny(source)) {
    console.error(`The public API of "${name}" holds \`any\`.`);
    process.exitCode = 1;
  }
  if (process.argv.includes('--write')) {
    writeFileSync(file, report);
  } else if (!existsSync(file) || readFileSync(file, 'utf8').replaceAll('\r\n', '\n') !== report) {
    spawnSync('git', ['--no-pager', 'diff', '--no-index', file, '-'], { input: report, stdio: ['pipe', 1, 2] });
    console.error(`The public API of "${name}" has changed. If no program breaks, run \`npm run api\` and commit it.`);
    process.exitCode = 1;
  }
}
if (!process.exitCode) console.log(`The report in api/ matches all ${Object.keys(entries).length} entries.`);
