import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isComposite, isRecord } from '../../../rules/src';
import { memoize } from './maps';

interface Manifest {
  name?: unknown;
  workspaces?: unknown;
  [field: string]: unknown;
}

const WORKSPACE_FILES = ['pnpm-workspace.yaml', 'lerna.json', 'nx.json', 'rush.json'];
const MAX_DEPTH = 4;

/** A folder and all those above it. */
export const upFrom = (folder: string): string[] => [
  folder,
  ...(dirname(folder) === folder ? [] : upFrom(dirname(folder))),
];

const textsIn = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : isComposite(value) ? Object.values(value).flatMap(textsIn) : [];

/** The targets for a name in a map whose keys may hold a `*`, such as `exports` or a tsconfig's `paths`. */
export function mapped(map: unknown, name: string): string[] {
  const entries = Object.entries(isRecord(map) ? map : {}).sort(([a], [b]) => b.length - a.length);
  return entries.flatMap(([pattern, targets]) => {
    const [start = '', end] = pattern.split('*');
    if (end === undefined) return pattern === name ? textsIn(targets) : [];
    if (!name.startsWith(start) || !name.endsWith(end)) return [];
    return textsIn(targets).map((target) => target.split('*').join(name.slice(start.length, name.length - end.length)));
  });
}

/** Finds the packages of a monorepo, installed or not. */
export function createPackages() {
  const manifestIn = memoize((folder: string) => {
    try {
      return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest | null;
    } catch {
      return undefined;
    }
  });

  const membersOf = memoize((root: string) => {
    const members = new Map<unknown, string>();
    function visit(folder: string, depth: number) {
      const name = manifestIn(folder)?.name;
      if (!members.has(name)) members.set(name, folder);
      for (const entry of depth < MAX_DEPTH ? readdirSync(folder, { withFileTypes: true }) : []) {
        if (entry.isDirectory() && !/^(\.|(node_modules|dist|src)$)/.test(entry.name))
          visit(join(folder, entry.name), depth + 1);
      }
    }
    visit(root, 0);
    return members;
  });

  const isWorkspace = memoize(
    (folder: string) =>
      Boolean(manifestIn(folder)?.workspaces) || WORKSPACE_FILES.some((name) => existsSync(join(folder, name))),
  );
  const linked = memoize((path: string) => {
    const real = existsSync(path) ? realpathSync.native(path) : undefined;
    return real?.includes('node_modules') ? undefined : real;
  });
  const rootOf = memoize((folder: string) => upFrom(folder).find(manifestIn));

  const find = memoize((root: string) =>
    memoize((name: string) => {
      for (const folder of upFrom(root)) {
        const found =
          linked(join(folder, 'node_modules', name)) ?? (isWorkspace(folder) && membersOf(folder).get(name));
        if (found) return found;
      }
      return undefined;
    }),
  );

  return {
    /** The folder of the nearest `package.json`. */
    rootOf,
    /** The paths that an import of a package, or of a `#name`, may mean. Source comes before what is built from it. */
    candidates(specifier: string, folder: string): string[] {
      const root = rootOf(folder) ?? folder;
      if (specifier.startsWith('#'))
        return mapped(manifestIn(root)?.imports, specifier).map((path) => join(root, path));
      const [, name = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)/s.exec(specifier) ?? [];
      const home = find(root)(name);
      if (!home) return [];
      const { exports, source, module, main } = manifestIn(home) ?? {};
      const listed = mapped(exports, `.${rest}`);
      const targets = rest || listed.length ? listed : textsIn([source, exports, module, main]);
      const sources = targets.map((path) =>
        path.replace(/^(\.\/)?(dist|build|lib|out)(\/(esm?|cjs|types|src))?\//, 'src/').replace(/\.d\.ts$/, ''),
      );
      return [...sources, `src${rest}`, ...targets, `.${rest}`].map((path) => join(home, path));
    },
  };
}
