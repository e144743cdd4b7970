import { readFileSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { exclusion, listFiles, readSource } from '../scan/files';
import type { SourceText } from '../scan/model';
import { scanProject, type Scan, type ScanOptions } from '../scan/project';
import { isLegacy, type Change } from './changes';
import { createJob } from './evaluate';
import { findLeftovers, readsKey } from './leftovers';
import type { Document } from './model/document';
import type { Job } from './model/job';
import { createProject } from './model/project';
import { isBroken } from './model/syntax';
import { isHtml, rewrite } from './rewrite';

const MAY_IMPORT = /\.([cm]?[jt]sx?|mdx|svelte|astro)$/i;

interface Request extends Pick<ScanOptions, 'exclude' | 'flagFile'> {
  key: string;
  value: unknown;
  roots: string[];
  /** Gives the places of what is left as they are in the new texts. */
  asRewritten: boolean;
}

/** Scans the project. A file in an old one-byte encoding is read as Latin-1, which gives every byte back. */
async function scanWhole(roots: string[], options: ScanOptions) {
  const scan = await scanProject(roots, options);
  const legacy = scan.files.filter(({ text, path }) => text.includes('\ufffd') && isLegacy(readFileSync(path)));
  const texts = new Map(legacy.map(({ path }) => [path, readFileSync(path, 'latin1')]));
  return legacy.length ? scanProject(roots, { ...options, texts }) : scan;
}

/** The source files of this folder and those that the roots lead to. An export stays while one of them names it. */
function filesAround(scan: Scan): SourceText[] {
  const known = new Set(scan.files.map(({ file }) => file));
  const wrappers = scan.reads.flatMap(({ through }) => through.map(({ inner }) => inner.file));
  const isHere = scan.files.some(({ path }) => path.startsWith(resolve('.') + sep));
  const listed = listFiles(isHere ? ['.'] : [], exclusion([]));
  const others = [...listed.sources, ...listed.others.filter((file) => MAY_IMPORT.test(file))].filter(
    (file) => !known.has(file),
  );
  return [
    ...new Map([...others.map((file) => readSource(file)), ...wrappers].map((file) => [file.path, file])).values(),
  ];
}

/** Whether a rewritten file still parses. */
async function isSound(job: Job, scan: Scan, { file, templates, edits }: Document, text: string) {
  const { scripts, parsed } = job.scriptsIn(file.path, text);
  if (parsed?.errors.length || scripts.some((script) => isBroken(job.createSource(script.path, script.text))))
    return false;
  const inline = templates.filter(({ document, span }) => document.file === file && edits.touches(span));
  const markups = isHtml(file) ? [text] : inline.map(({ span }) => edits.render(span));
  for (const markup of markups) {
    if ((await scan.parsers.angular(file.path)).parseTemplate(markup, file.path).errors?.length) return false;
  }
  return true;
}

/** Works out the new texts, and what is left. It writes nothing. */
export async function planRemoval({ key, value, roots, asRewritten, ...options }: Request) {
  const scan = await scanWhole(roots, options);
  const mentions = (await scan.mentions([key])).get(key) ?? [];
  const paths = new Set([
    ...scan.reads.filter((read) => readsKey(read, key)).map(({ site }) => site.file.path),
    ...mentions.map(({ path }) => path),
  ]);
  const seeds = scan.files.filter(({ path }) => paths.has(path));
  const hasVue = scan.files.some(({ path }) => /\.vue$/i.test(path));
  const sources = { scan, vue: hasVue ? await scan.parsers.vue() : undefined, outside: () => filesAround(scan) };

  // A file that cannot be rewritten stays as it is, and the others are worked out again with that in mind.
  const spared = new Map<string, string>();
  for (;;) {
    const job = createJob(createProject(sources), key, value);
    const { documents, failed } = await rewrite(job, scan, seeds, spared);
    const changes: Change[] = [];
    for (const document of failed.size ? [] : documents) {
      const { file, path, text } = document.file;
      const after = document.edits.render();
      if (!(await isSound(job, scan, document, after))) failed.set(path, 'this file would not parse after the change');
      else if (after !== text) changes.push({ file, path, before: text, after });
    }
    if (!failed.size) {
      changes.sort((a, b) => (a.file < b.file ? -1 : 1));
      return { changes, left: findLeftovers(job, scan, mentions, spared, asRewritten) };
    }
    for (const [path, reason] of failed) spared.set(path, reason);
  }
}
