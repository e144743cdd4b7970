import { FLAG_WORD, isCommonName } from './apis';
import { createFinder } from './finder';
import { append } from './maps';
import type { Mention, Read, Site, SourceText } from './model';
import { isSound, type Modules } from './modules';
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
const MIN_PIECE = 3;
/** How far before the end of a key its line must speak of flags: `${id}-button` alone is too common. */
const NEARBY = 80;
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

/** The texts that may stand for each key, and the starts and ends from which it may be put together. */
function formsOf(keys: string[], { reads, passedOn, sources }: Searched) {
  const whole = new Map<string, string[]>();
  const pieces = new Map<string, string[]>();
  const isBlind =
    reads.some(({ computed, sure, api }) => computed?.join('') === '' && (sure || !isCommonName(api.name))) ||
    !reads.some(({ sure }) => sure);
  const respells = isBlind || sources.some(({ text }) => RESPELLS.test(text));
  const fits = createTemplates(passedOn.map(({ computed = [] }) => computed));

  for (const key of keys) {
    // A wrapper that adds to the key is given only the rest.
    const rests = fits(key).flat();
    for (const form of new Set([key, ...rests, ...(respells ? spellings(key) : [])])) append(whole, form, key);
    for (const { index } of key.matchAll(/(?<=.)[-_.:/](?=.)/g)) {
      if (index >= MIN_PIECE) append(pieces, key.slice(0, index + 1), key);
      if (key.length - index > MIN_PIECE) append(pieces, key.slice(index), key);
    }
  }
  return { whole, pieces };
}

/** Whether something is added to the start of a key, or put before its end. */
function adjoinsHole(text: string, start: number, end: number) {
  if (!/[-_.:/]/.test(text[start]!)) return THEN_A_HOLE.test(text.slice(end, end + 2));
  const before = text
    .slice(Math.max(0, start - NEARBY), start)
    .split('\n')
    .at(-1)!;
  return /[}'"`]$/.test(before) && FLAG_WORD.test(before);
}

async function spansOf(file: SourceText, { modules, parsers }: Searched): Promise<Span[]> {
  const { ts } = modules;
  const script = modules.soundScript(file);
  if (script) return scriptSpans(ts, script);
  if (!/\.vue$/i.test(file.path)) return plainSpans(file);
  const parsed = (await parsers.vue()).parse(file.text, { sourceMap: false });
  const scripts = vueScripts({ modules }, file, parsed);
  if (parsed.errors.length || !scripts.every(isSound)) return plainSpans(file);
  const { template, customBlocks } = parsed.descriptor;
  return [
    ...scripts.flatMap((unit) => scriptSpans(ts, unit)),
    ...[template, ...customBlocks].flatMap((block) =>
      block ? plainSpans(file, block.loc.start.offset, block.loc.end.offset) : [],
    ),
  ].sort((a, b) => a.start - b.start);
}

/** Gives a test of whether a key, or with none a piece of any, lies within a place that is known to read it. */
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
  const { whole, pieces } = formsOf(keys, searched);
  const find = createFinder([...whole.keys(), ...pieces.keys()]);
  const isRead = readTest(reads);
  const passedPieces = new Set(
    passedOn.flatMap(({ site, computed = [] }) => computed.map((part) => `${site.file.path}\0${part}`)),
  );
  const constants: (Constant & { key: string; mention: Mention })[] = [];
  const wantsMore = (key: string) => !brief || (mentions.get(key)?.length ?? 0) < FEW_PLACES;

  for (const file of searched.texts()) {
    const { path } = file;
    const isPiece = (text: string, offset: number) =>
      pieces.has(text) && !passedPieces.has(`${path}\0${text}`) && adjoinsHole(file.text, offset, offset + text.length);
    const hits = find(file.text).filter(
      ({ text, offset }) => isPiece(text, offset) || whole.get(text)?.some(wantsMore),
    );
    if (!hits.length) continue;
    const spans = await spansOf(file, searched).catch(() => plainSpans(file));
    const isDefinition = definitionTest(file);
    const defined = new Set(hits.filter(({ end }) => isDefinition(end)).map(({ text }) => text));

    for (const { text, offset } of hits) {
      const span = !defined.has(text) && spanAt(spans, offset);
      if (!span) continue;
      const mention = { ...file.locate(offset), path, offset };
      if (isPiece(text, offset) && !isRead(path, offset)) {
        for (const key of pieces.get(text)!) append(mentions, key, mention);
        // One place tells that a piece is in use, and many would cost keys times places.
        pieces.delete(text);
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
