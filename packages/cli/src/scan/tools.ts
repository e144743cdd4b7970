import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as Angular from '@angular/compiler';
import type TypeScript from 'typescript';
import type * as Vue from 'vue/compiler-sfc';
import { memoize } from './maps';

export type Ts = typeof TypeScript;
export type Ng = typeof Angular;
export type Sfc = Pick<typeof Vue, 'parse'>;

const ANGULAR = '@angular/compiler';

/** The parsers, each loaded when it is first needed. Only Angular's syntax depends on the project's version. */
export function createParsers() {
  /** Importing a large CommonJS module costs an extra pass over its source. */
  const load = memoize(async (path: string): Promise<unknown> =>
    path.endsWith('.mjs') ? await import(pathToFileURL(path).href) : createRequire(import.meta.url)(path),
  );

  /** The parser that the build puts beside the command. A command that runs from source takes the package itself. */
  function shipped(name: string, source: string) {
    const path = fileURLToPath(new URL(`parsers/${name}.cjs`, import.meta.url));
    return load(existsSync(path) ? path : createRequire(import.meta.url).resolve(source));
  }

  const angularIn = memoize((folder: string) => {
    try {
      return createRequire(`${folder}/`).resolve(ANGULAR);
    } catch {
      return undefined;
    }
  });
  return {
    typescript: () => shipped('typescript', 'typescript') as Promise<Ts>,
    vue: (() => shipped('vue', 'vue/compiler-sfc')) as (path?: string) => Promise<Sfc>,
    async angular(path: string) {
      const installed = angularIn(dirname(path));
      const own = installed && ((await load(installed).catch(() => undefined)) as Partial<Ng> | undefined);
      return (own && own.parseTemplate ? own : await shipped('angular', ANGULAR)) as Ng;
    },
  };
}

export type Parsers = ReturnType<typeof createParsers>;
