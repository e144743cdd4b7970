import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, normalize, resolve } from 'node:path';
import { causeOf, Failure } from '../failure';
import { wildcard } from './wildcard';

const SOURCE = /\.([cm]?[jt]s|[jt]sx|vue|html?)$/i;
const GENERATED = /\.(d\.[cm]?ts|min\.js)$/i;
const NEVER_SOURCE = /^(\.|node_modules$|dist$)/;
/** These are output beside a `package.json`, and may well be source elsewhere. */
const OUTPUT = ['build', 'out', 'coverage', 'storybook-static', 'playwright-report'];

/** The source files under `roots`, each once. `excluded` holds paths, or names to skip wherever they are. */
export function sourceFiles(roots: string[], excluded: string[]): string[] {
  const patterns = excluded.flatMap((entry) => [entry, resolve(entry)]).map((entry) => wildcard(entry.split(/\*+/)));
  const isExcluded = (folder: string, name: string) =>
    patterns.some((pattern) => pattern.test(name) || pattern.test(resolve(folder, name)));
  const seen = new Set<string>();
  const files: string[] = [];

  function visit(path: string, isRoot = false) {
    const stats = statSync(path, { throwIfNoEntry: isRoot });
    const wanted = stats?.isDirectory() || (stats?.isFile() && SOURCE.test(path) && !GENERATED.test(path));
    if (!wanted || seen.size === seen.add(realpathSync.native(path)).size) return;
    if (stats?.isFile()) return void files.push(path);

    const names = readdirSync(path).sort();
    const output = names.includes('package.json') ? OUTPUT : [];
    for (const name of names) {
      if (!NEVER_SOURCE.test(name) && !output.includes(name) && !isExcluded(path, name)) visit(join(path, name));
    }
  }

  for (const root of roots) {
    try {
      visit(normalize(root), true);
    } catch (error) {
      throw new Failure(`Cannot scan ${(error as NodeJS.ErrnoException).path ?? root}: ${causeOf(error)}.`);
    }
  }
  return files;
}
