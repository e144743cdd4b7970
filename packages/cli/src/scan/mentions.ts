import { isCommonName } from './apis';
import { SCRIPT } from './files';
import { createFinder } from './finder';
import { append } from './maps';
import type { Mention, Read, Site, SourceText } from './model';
import type { Modules } from './modules';
import { deadConstants, entryOf, type Constant } from './registries';
import { vueScripts } from './sourceFile';
import { spellings } from './spelling';
import { definitionTest, plainSpans, scriptSpans, spanAt, type Span } from './standing';
import type { Parsers } from './tools';
import { createTemplates } from './wildcard';

/** What follows the fixed start of a key that is put together: `${a}`, `#{a}`, `{a}`, `%s` or the text's end. */
const THEN_A_HOLE = /^(\$?\{|#\{|%[sd(]|\$\w|['"`])/;
/** Code that takes all flags at once, or converts names. */
const RESPELLS = /\b(useFlags|(get)?[aA]llFlags\w*|withLDConsumer|camelCase|kebabCase|snakeCase)\b/;
const MIN_PREFIX = 3;
const FEW_PLACES = 10;

export interface Searched {
  modules: Modules;
  parsers: Parsers;
  /** Every file that may hold a use. */
  texts: () => Iterable<SourceText>;
  /** The parsed files. */
  sources: SourceText[];
  reads: Read[];
  /** The computed keys that the callers of a wrapper complete. */
  passedOn: Read[];
}

/** The texts that may stand for each key, and the starts from which it may be put together. */
function formsOf(keys: string[], { reads, passedOn, sources }: Searched) {
  const whole = new Map<string, string[]>();
  const starts = new Map<string, string[]>();
  const isBlind =
    reads.some(({ computed, sure, api }) => computed?.join('') === '' && (sure || !isCommonName(api.name))) ||
    !reads.some(({ sure }) => sure);
  const respells = isBlind || sources.some(({ text }) => RESPELLS.test(text));
  const fits = createTemplates(passedOn.map(({ computed = [] }) => computed));

  for (const key of keys) {
    // A wrapper that adds to the key is given only the rest.
    const rests = fits(key).flat();
    for (const form of new Set([key, ...rests, ...(respells ? spellings(key) : [])])) append(whole, form, key);
    for (const { index } of key.matchAll(/[-_.:/](?=.)/g))
      if (index >= MIN_PREFIX) append(starts, key.slice(0, index + 1), key);
  }
  return { whole, starts };
}

async function spansOf(file: SourceText, { modules, parsers }: Searched): Promise<Span[]> {
  const { ts } = modules;
  if (SCRIPT.test(file.path)) return scriptSpans(ts, modules.open(file.path) ?? modules.scriptOf(file));
  if (!/\.vue$/i.test(file.path)) return plainSpans(file);
  const parsed = (await parsers.vue()).parse(file.text, { sourceMap: false });
  if (parsed.errors.length) return plainSpans(file);
  const { template, customBlocks } = parsed.descriptor;
  return [
    ...vueScripts({ modules }, file, parsed).flatMap((unit) => scriptSpans(ts, unit)),
    ...[template, ...customBlocks].flatMap((block) =>
      block ? plainSpans(file, block.loc.start.offset, block.loc.end.offset) : [],
    ),
  ].sort((a, b) => a.start - b.start);
}

/** Gives a test of whether a key, or with none the start of any, lies within a place that is known to read it. */
function readTest(reads: Read[]) {
  const sites = new Map<string, Site[]>();
  for (const { site, key } of reads.filter(({ camelCase, computed }) => !camelCase && !computed)) {
    append(sites, site.file.path, site);
    append(sites, `${site.file.path}\0${key}`, site);
  }
  for (const list of sites.values()) list.sort((a, b) => a.end - b.end);
  return (path: string, offset: number, key?: string) => {
    const site = spanAt(sites.get(key === undefined ? path : `${path}\0${key}`) ?? [], offset);
    // The site of an element in a template holds its children too.
    return Boolean(site && (site.node || !site.file.text.slice(site.start, offset).includes('>')));
  };
}

/** Finds where keys stand as text outside the reads. `brief` gives a few places, and no constant that nothing refers to. */
export async function findMentions(keys: string[], searched: Searched, brief: boolean) {
  const { modules, reads, passedOn } = searched;
  const mentions = new Map<string, Mention[]>();
  if (!keys.length) return mentions;
  const { whole, starts } = formsOf(keys, searched);
  const find = createFinder([...whole.keys(), ...starts.keys()]);
  const isRead = readTest(reads);
  const passedStarts = new Set(passedOn.map(({ site, computed }) => `${site.file.path}\0${computed?.[0]}`));
  const constants: (Constant & { key: string; mention: Mention })[] = [];
  const wantsMore = (key: string) => !brief || (mentions.get(key)?.length ?? 0) < FEW_PLACES;

  for (const file of searched.texts()) {
    const { path } = file;
    const isStart = (text: string, end: number) =>
      starts.has(text) && !passedStarts.has(`${path}\0${text}`) && THEN_A_HOLE.test(file.text.slice(end, end + 2));
    const hits = find(file.text).filter(({ text, end }) => isStart(text, end) || whole.get(text)?.some(wantsMore));
    if (!hits.length) continue;
    const spans = await spansOf(file, searched).catch(() => plainSpans(file));
    const isDefinition = definitionTest(file);
    const defined = new Set(hits.filter(({ end }) => isDefinition(end)).map(({ text }) => text));

    for (const { text, offset, end } of hits) {
      const span = !defined.has(text) && spanAt(spans, offset);
      if (!span) continue;
      const mention = { ...file.locate(offset), path, offset };
      if (isStart(text, end) && !isRead(path, offset)) {
        for (const key of starts.get(text)!) append(mentions, key, mention);
        // One place tells that a start is in use, and many would cost keys times places.
        starts.delete(text);
      }
      for (const key of whole.get(text) ?? []) {
        if (!wantsMore(key) || isRead(path, offset, key)) continue;
        if (brief && span.node && entryOf(modules, span.node)) constants.push({ key, mention, node: span.node });
        else append(mentions, key, mention);
      }
    }
  }
  const dead = deadConstants(modules, constants, reads, searched.texts);
  for (const constant of constants) if (!dead.has(constant)) append(mentions, constant.key, constant.mention);
  return mentions;
}
