import { dirname } from 'node:path';
import type T from 'typescript';
import type { Ts } from './tools';

/** Gives a function that finds the project's file for an import, with the path aliases of the nearest tsconfig. */
export function createResolver(ts: Ts) {
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  const read = (config: string) => ts.getParsedCommandLineOfConfigFile(config, {}, host);
  const settings = new Map<string, T.CompilerOptions[]>();

  /** Vite's templates keep their aliases in the configs that the main one refers to. */
  function settingsFor(file: string): T.CompilerOptions[] {
    const find = (name: string) => ts.findConfigFile(dirname(file), ts.sys.fileExists, name);
    const config = find('tsconfig.json') ?? find('jsconfig.json');
    if (!config) return [{}];
    if (!settings.has(config)) {
      const main = read(config);
      const referred = (main?.projectReferences ?? []).map((each) => read(ts.resolveProjectReferencePath(each)));
      settings.set(
        config,
        [main, ...referred].map((each) => each?.options ?? {}),
      );
    }
    return settings.get(config)!;
  }

  return (specifier: string, file: string): string | undefined => {
    for (const options of settingsFor(file)) {
      const lenient = { ...options, allowJs: true, moduleResolution: ts.ModuleResolutionKind.Bundler };
      const path = ts.resolveModuleName(specifier, file, lenient, ts.sys).resolvedModule?.resolvedFileName;
      if (path && !path.includes('/node_modules/')) return path;
    }
    return undefined;
  };
}
