import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { vendorOf } from './apis';
import { memoize } from './maps';
import { createPackages, mapped, upFrom } from './packages';
import type { Ts } from './tools';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.vue'];
const CONFIGS = ['tsconfig.json', 'jsconfig.json', 'tsconfig.base.json'];
/** The aliases that Nuxt, SvelteKit and most Vite configs give to an app's own folder. */
const USUAL_ALIAS = /^(?:[@~]{1,2}\/|\$(?=lib\/))/;

/** Gives a function that finds the project's own file for an import. It finds none for a dependency or an SDK. */
export function createResolver(ts: Ts) {
  const packages = createPackages();
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  const read = (config: string) => ts.getParsedCommandLineOfConfigFile(config, {}, host);

  /** Vite's templates keep their aliases in the configs that the main one refers to. */
  const settingsIn = memoize((folder: string) =>
    CONFIGS.map((name) => join(folder, name))
      .filter((path) => existsSync(path))
      .map(read)
      .flatMap((main) => [
        main,
        ...(main?.projectReferences ?? []).map((each) => read(ts.resolveProjectReferencePath(each))),
      ])
      .flatMap((config) => (config?.options.paths || config?.options.baseUrl ? [config.options] : [])),
  );
  const settingsFor = memoize((folder: string) => upFrom(folder).flatMap(settingsIn));

  function isFile(path: string) {
    try {
      return statSync(path, { throwIfNoEntry: false })?.isFile();
    } catch {
      return false;
    }
  }

  const fileAt = memoize((path: string) => {
    const stem = path.replace(/\.[cm]?jsx?$/, '');
    const guesses = [
      ...EXTENSIONS.map((end) => stem + end),
      path,
      ...EXTENSIONS.map((end) => join(path, `index${end}`)),
    ];
    return path.includes('node_modules') || path.endsWith('.d.ts') ? undefined : guesses.find(isFile);
  });

  function* candidates(specifier: string, folder: string): Generator<string, void, void> {
    if (specifier.startsWith('.')) return yield resolve(folder, specifier);
    for (const { paths, baseUrl, pathsBasePath } of settingsFor(folder)) {
      for (const path of mapped(paths, specifier)) yield resolve(baseUrl ?? (pathsBasePath as string), path);
      if (baseUrl) yield resolve(baseUrl, specifier);
    }
    if (!USUAL_ALIAS.test(specifier)) return yield* packages.candidates(specifier, folder);
    const root = packages.rootOf(folder) ?? process.cwd();
    for (const base of ['src', 'app', '.']) yield join(root, base, specifier.replace(USUAL_ALIAS, ''));
  }

  const from = memoize((folder: string) =>
    memoize((specifier: string) => {
      for (const candidate of vendorOf(specifier) ? [] : candidates(specifier, folder)) {
        const path = fileAt(candidate);
        if (path) return path;
      }
      return undefined;
    }),
  );
  /** The nearest folder that has a say in imports which are not relative. */
  const scopeOf: (folder: string) => string = memoize((folder: string): string =>
    settingsIn(folder).length || packages.rootOf(folder) === folder || dirname(folder) === folder
      ? folder
      : scopeOf(dirname(folder)),
  );
  return (specifier: string, file: string) =>
    from(specifier.startsWith('.') ? dirname(file) : scopeOf(dirname(file)))(specifier);
}

export type Resolver = ReturnType<typeof createResolver>;
