import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Angular from '@angular/compiler';
import type TypeScript from 'typescript';
import type * as Vue from 'vue/compiler-sfc';
import { Failure } from '../failure';
import { createParser, type Parser } from './parser';

export type Ts = typeof TypeScript;
export type Ng = typeof Angular;
export type Sfc = typeof Vue;

/** The project's own parsers, each loaded when a file first needs it. */
export function createTools() {
  const loaded = new Map<string, Promise<unknown>>();
  const parsers = new Map<Ts, Parser>();
  const parserOf = (ts: Ts) => parsers.get(ts) ?? parsers.set(ts, createParser(ts)).get(ts)!;

  /** The first of these packages that the file's project, or ours, has with this function in it. */
  async function find(file: string, names: string[], needed: string) {
    for (const name of names) {
      for (const from of [file, join(process.cwd(), 'index.js'), import.meta.url]) {
        const require = createRequire(from);
        let path: string;
        try {
          path = require.resolve(name);
        } catch {
          continue;
        }
        // Importing a large CommonJS module costs an extra pass over its source.
        const module = (path.endsWith('.mjs') ? await import(pathToFileURL(path).href) : require(path)) as object;
        if (needed in module) return module;
      }
    }
    return undefined;
  }

  function load<T>(file: string, names: string[], needed: string) {
    const id = `${needed} ${dirname(file)}`;
    if (!loaded.has(id)) loaded.set(id, find(file, names, needed));
    return loaded.get(id) as Promise<T | undefined>;
  }

  /** The parsers for a file, by its absolute path and its name for messages. */
  return (path: string, name: string) => {
    const demand = async <T>(tool: Promise<T | undefined>, remedy: string) => {
      const module = await tool;
      if (module) return module;
      throw new Failure(`To read ${name}, scan needs your project's ${remedy}`);
    };
    const angular = () => load<Ng>(path, ['@angular/compiler'], 'parseTemplate');
    return {
      typescript: () =>
        demand(
          load<Ts>(path, ['typescript', '@typescript/typescript6'], 'createSourceFile'),
          'TypeScript parser. Run "npm install -D typescript@5"; beside TypeScript 7, "npm install -D @typescript/typescript6".',
        ).then(parserOf),
      hasAngular: async () => Boolean(await angular()),
      angular: () => demand(angular(), 'Angular compiler. Run "npm install -D @angular/compiler".'),
      vue: () => demand(load<Sfc>(path, ['vue/compiler-sfc'], 'parse'), 'Vue compiler. Run "npm install vue".'),
    };
  };
}

export type Tools = ReturnType<ReturnType<typeof createTools>>;
