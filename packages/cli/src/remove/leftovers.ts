import { byPlace, formatPlace, locator, type Place } from '../problem';
import type { Mention, Read, SourceText } from '../scan/model';
import type { Scan } from '../scan/project';
import { bare } from '../scan/spelling';
import { wildcard } from '../scan/wildcard';
import type { Job } from './model/job';
import { UNPARSED } from './model/unfit';
import { nextLine } from './text/lines';

/** A place that may still depend on the flag. */
export interface Leftover extends Place {
  reason: string;
}

/** What precedes a tag's name, a class or the path of a module. */
const NAMES_NO_FLAG = /(<\/?|\sclass(Name)?=["'][\w\s-]*|\b(from|import|templateUrl|styleUrl)[\s:(]*["'][\w./@-]*)$/;

export const readsKey = ({ key, computed, camelCase }: Read, wanted: string) =>
  !computed && (key === wanted || (Boolean(camelCase) && bare(key) === bare(wanted)));

function offsetOf({ text, locate }: SourceText, { line, column }: Place, near: number) {
  let start = near - locate(near).column + 1;
  if (locate(near).line > line) start = 0;
  for (let at = locate(start).line; at < line; at++) start = nextLine(text, start);
  return start + column - 1;
}

function reasonFor(job: Job, { sure, only, through, site, computed, key }: Read, spared: ReadonlyMap<string, string>) {
  if (computed) return `the computed key ${key.replace(/\s+/g, ' ')} may be this flag's`;
  if (spared.has(site.file.path)) return spared.get(site.file.path)!;
  if (!job.files.has(site.file.path)) return 'it is outside the given folders';
  if (!sure) return 'it cannot be told whether this reads the flag';
  if (!only) return 'it also reads other flags';
  const { file, start, end } = through.at(-1)?.inner ?? site;
  const noted = job.documents.get(file.path)?.notes.find(({ offset }) => start <= offset && offset < end);
  return (
    noted?.reason ??
    (through.length ? 'its wrapper does more than give the flag' : 'its result is used in a way that cannot be folded')
  );
}

/** What is left of the flag. With `asRewritten`, places are those in the new texts. */
export function findLeftovers(
  job: Job,
  scan: Scan,
  mentions: Mention[],
  spared: ReadonlyMap<string, string>,
  asRewritten: boolean,
) {
  const found = new Map<string, Leftover>();
  const lines = new Set<string>();

  function add(path: string, offset: number, { file, line, column }: Place, reason: string) {
    const edits = job.documents.get(path)?.edits;
    if (edits?.isRemoved(offset)) return;
    const place =
      asRewritten && edits && !edits.isEmpty
        ? locator(file, edits.render())(edits.offsetAfter(offset))
        : { file, line, column };
    lines.add(`${line} ${path}`);
    if (!found.has(formatPlace(place))) found.set(formatPlace(place), { ...place, reason });
  }

  for (const read of scan.reads) {
    const { computed, sure, site } = read;
    const mayBeKey = computed && (sure || /[\p{L}\p{N}]/u.test(computed.join(''))) && wildcard(computed).test(job.key);
    if (mayBeKey || readsKey(read, job.key))
      add(site.file.path, offsetOf(site.file, read, site.start), read, reasonFor(job, read, spared));
  }
  for (const mention of mentions) {
    const { path, offset } = mention;
    const before = job.files.get(path)?.text.slice(Math.max(offset - 200, 0), offset) ?? '';
    if (!NAMES_NO_FLAG.test(before)) add(path, offset, mention, 'the key stands here as text');
  }
  for (const [path, reason] of spared) {
    // It may have the flag from another file, and hold no read itself.
    const file = job.files.get(path)!;
    const isTold = [...found.values()].some((each) => each.file === file.file);
    if (!isTold && reason !== UNPARSED) add(path, 0, file.locate(0), reason);
  }
  for (const document of job.documents.values()) {
    const { path, locate } = document.file;
    for (const { offset, reason } of document.notes) {
      const isTold = job.apiAt(document, offset) || lines.has(`${locate(offset).line} ${path}`);
      if (!isTold) add(path, offset, locate(offset), reason);
    }
  }
  return [...found.values()].sort(byPlace);
}
