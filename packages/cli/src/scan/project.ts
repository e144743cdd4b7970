import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import type T from 'typescript';
import { causeOf, Failure } from '../failure';
import { MAY_READ } from './apis';
import { exclusion, listFiles, readSource, SOURCE } from './files';
import { anyWord } from './finder';
import { findMentions } from './mentions';
import type { Mention, Read, Skipped, SourceText, Unit } from './model';
import { createModules } from './modules';
import { upFrom } from './packages';
import { createReader } from './reader';
import { createResolver, type Resolver } from './resolver';
import { createFileScanner } from './sourceFile';
import { mayHoldUse } from './standing';
import { createParsers, type Parsers, type Ts } from './tools';

const IMPORT = /(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;
const MAX_OTHER_BYTES = 16 * 1024 * 1024;

const realPath = (path: string) => (existsSync(path) ? realpathSync.native(path) : path);

export interface ScanOptions {
  /** Paths, or names to skip wherever they are. */
  exclude?: string[] | undefined;
  /** The file that defines the flags, where a key is no use. */
  flagFile?: string | undefined;
  /** Texts to take in place of those on disk, by absolute path. */
  texts?: ReadonlyMap<string, string> | undefined;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface Scan {
  ts: Ts;
  parsers: Parsers;
  /** The scripts, templates and Vue files under the roots. */
  files: SourceText[];
  reads: Read[];
  skipped: Skipped[];
  /** Where keys stand as text, other than in `reads`. `brief` gives a few places, and no constant that nothing refers to. */
  mentions(keys: string[], options?: { brief?: boolean }): Promise<Map<string, Mention[]>>;
  declarationOf(node: T.Node): T.NamedDeclaration | undefined;
  unitOf(node: T.Node): Unit;
  /** The project's own file for an import. */
  resolveModule: Resolver;
  /** The declaration of a name that is used with no import, if only one file exports it. */
  autoImported(name: string): T.Node | undefined;
}

/** Finds the reads of flags in the files under `roots`. */
export async function scanProject(roots: string[], options: ScanOptions = {}): Promise<Scan> {
  const isExcluded = exclusion(options.exclude ?? []);
  const listed = listFiles(roots, isExcluded);
  if (!listed.sources.length)
    throw new Failure(`There is no JavaScript, TypeScript, HTML or Vue file in ${roots.join(', ')}.`);
  const parsers = createParsers();
  const ts = await parsers.typescript();
  const resolveModule = createResolver(ts);
  const unreadable = new Map<string, Skipped>();
  const fail = (file: string, error: unknown) =>
    void unreadable.set(file, { file, line: 1, column: 1, cause: causeOf(error) });

  function load(file: string, limit = Infinity) {
    try {
      if (limit < Infinity && statSync(file).size > limit) return [];
      return [readSource(file, options.texts?.get(resolve(file)))];
    } catch (error) {
      return fail(file, error) ?? [];
    }
  }

  const files = listed.sources.flatMap((file) => load(file));
  const own = new Set(files);
  const byPath = new Map(files.map((file) => [file.path, file]));
  const others = new Map(listed.others.map((file) => [resolve(file), file]));
  // Wrappers and keys may lie outside the roots, as in another package of a monorepo. The map grows as it is walked.
  for (const { path, text } of byPath.values()) {
    for (const [, specifier] of text.matchAll(IMPORT)) {
      const target = resolveModule(specifier!, path);
      if (!target || byPath.has(target)) continue;
      if (SOURCE.test(target)) for (const file of load(relative('.', target))) byPath.set(target, file);
      else if (!/\.(s?css|less|svg|png)$/.test(target)) others.set(target, relative('.', target));
    }
  }
  const around = new Set(upFrom(process.cwd()));
  const counts = (path: string) =>
    !upFrom(path).some((each) => !around.has(each) && isExcluded(dirname(each), basename(each)));
  const sources = [...byPath.values()].filter((file) => own.has(file) || counts(file.path));

  const modules = createModules(ts, resolveModule, byPath);
  const reader = createReader(modules);
  const scanFile = createFileScanner(reader, parsers, [...byPath.values()]);
  // A pass may find wrappers, and then the files that name them get another.
  let isDue = (text: string) => MAY_READ.test(text);
  for (let done = 0; ;) {
    for (const file of byPath.values()) {
      if (isDue(file.text)) {
        reader.begin(file);
        await scanFile(file).catch((error: unknown) => own.has(file) && fail(file.file, error));
      }
      if (done < files.length) options.onProgress?.(++done, files.length);
    }
    const words = reader.wrappers.takeFresh();
    if (!words.size) break;
    isDue = anyWord(words);
  }

  const results = sources.map((file) => ({ isOwn: own.has(file), ...reader.resultFor(file) }));
  // Outside the roots a read is a use, and nothing to report.
  const reads = results.flatMap(({ isOwn, reads }) =>
    isOwn ? reads : reads.map((read) => ({ ...read, sure: false })),
  );
  const passedOn = results.flatMap((result) => result.passedOn);

  const flagFile = options.flagFile && realPath(options.flagFile);

  function* texts() {
    yield* sources;
    for (const [path, name] of others) {
      if (byPath.has(path) || realPath(path) === flagFile) continue;
      yield* load(name, MAX_OTHER_BYTES).filter(mayHoldUse);
    }
  }

  return {
    ts,
    parsers,
    files,
    reads,
    skipped: [
      ...listed.closed,
      ...unreadable.values(),
      ...results.flatMap(({ isOwn, skipped }) => (isOwn ? skipped : [])),
    ],
    mentions: (keys, { brief = false } = {}) =>
      findMentions(keys, { modules, parsers, texts, sources, reads, passedOn }, brief),
    declarationOf: modules.declarationOf,
    unitOf: modules.unitOf,
    resolveModule,
    autoImported: modules.autoImported,
  };
}
