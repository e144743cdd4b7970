import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join, normalize, resolve } from 'node:path';
import { causeOf, Failure } from '../failure';
import { decode } from '../file/encoding';
import { locator } from '../problem';
import type { Skipped, SourceText } from './model';
import { wildcard } from './wildcard';

export const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/i;
export const SOURCE = /\.([cm]?[jt]s|[jt]sx|vue|html?)$/i;
/** Generated files, prose, styles and media. */
const HOLDS_NO_SOURCE =
  /(\.(d\.[cm]?ts|min\.js|map|lock|log|snap|tsbuildinfo|txt|rst|patch|diff|s?css|less|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|webm|pdf|zip|t?gz|wasm)|-lock\.(json|yaml)|eslintcache)$/i;
/** Dependencies, and what tools write. */
const NEVER_SOURCE =
  /^(node_modules|__pycache__|storybook-static|playwright-report|\.(git|hg|svn|next|nuxt|output|angular|svelte-kit|astro|docusaurus|expo|turbo|nx|vercel|netlify|wrangler|yarn|pnpm-store|venv|idea|history|(parcel-)?cache))$/;
/** These are mostly output beside a `package.json`, and may well be source elsewhere. */
const OUTPUT = ['build', 'out', 'coverage'];

/** Whether a path, or a folder above it, is one that `--exclude` names: by its path, or by its name wherever it is. */
export function exclusion(excluded: string[]) {
  const patterns = excluded.flatMap((entry) => [entry, resolve(entry)]).map((entry) => wildcard(entry.split(/\*+/)));
  return (folder: string, name: string) =>
    patterns.some((pattern) => pattern.test(name) || pattern.test(resolve(folder, name)));
}

/** The plain names in a folder's `.gitignore`. */
const ignoredIn = (folder: string) =>
  readFileSync(join(folder, '.gitignore'), 'utf8')
    .split('\n')
    .map((line) => line.trim().replace(/^(\*\*)?\/|\/\**$/g, ''));

/**
 * The files under `roots`, each once. `sources` are parsed for reads. `others` may hold source too, by their type or
 * their folder, and are only searched for keys.
 */
export function listFiles(roots: string[], isExcluded: ReturnType<typeof exclusion>) {
  const seen = new Set<string>();
  const sources: string[] = [];
  const others: string[] = [];
  const closed: Skipped[] = [];
  const doubtful: [path: string, ignored: string[]][] = [];

  function visit(path: string, ignoredAbove: string[], inDoubt: boolean, isRoot = false) {
    const stats = statSync(path, { throwIfNoEntry: isRoot });
    const wanted = stats?.isDirectory() || (stats?.isFile() && !HOLDS_NO_SOURCE.test(path));
    if (!wanted || seen.size === seen.add(realpathSync.native(path)).size) return;
    if (stats?.isFile()) return void (!inDoubt && SOURCE.test(path) ? sources : others).push(path);

    const names = readdirSync(path).sort();
    const isPackage = names.includes('package.json');
    const ignored = names.includes('.gitignore') ? [...ignoredAbove, ...ignoredIn(path)] : ignoredAbove;
    for (const name of names) {
      if (NEVER_SOURCE.test(name) || isExcluded(path, name) || (name === 'dist' && (isPackage || path === '.')))
        continue;
      const isDoubtful = name.startsWith('.') || name === 'dist' || (isPackage && OUTPUT.includes(name));
      if (!isDoubtful) visit(join(path, name), ignored, inDoubt);
      else if (!ignored.includes(name)) doubtful.push([join(path, name), ignored]);
    }
  }

  try {
    for (const root of roots) visit(normalize(root), [], false, true);
  } catch (error) {
    throw new Failure(`Cannot scan ${(error as NodeJS.ErrnoException).path ?? roots.join(', ')}: ${causeOf(error)}.`);
  }
  // These come last, as one of them may be a root too.
  for (const [path, ignored] of doubtful) {
    try {
      visit(path, ignored, true);
    } catch (error) {
      // One may be closed to us, as a database's volume is.
      closed.push({ file: path, line: 1, column: 1, cause: causeOf(error) });
    }
  }
  return { sources, others, closed };
}

export function readSource(file: string, text = decode(readFileSync(file)).text): SourceText {
  return { file, path: resolve(file), text, locate: locator(file, text) };
}
