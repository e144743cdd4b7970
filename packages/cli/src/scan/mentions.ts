import { isCommonName } from './apis';
import { SCRIPT } from './files';
import { createFinder } from './finder';
import { append } from './maps';
import type { Mention, Read, SourceText } from './model';
import type { Modules } from './modules';
import { deadConstants, type Constant } from './registries';
import { vueScripts } from './sourceFile';
import { spellings } from './spelling';
import { definitionTest, plainSpans, scriptSpans, spanAt, type Span } from './standing';
import type { Parsers } from './tools';
import { wildcard } from './wildcard';

/** What follows the fixed start of a key that is put together: `${a}`, `#{a}`, `{a}`, `%s` or the text's end. */
const THEN_A_HOLE = /^(\$?\{|#\{|%[sd(]|\$\w|['"`])/;
/** Code that takes all flags at once, or converts names. */
const RESPELLS = /\b(useFlags|(get)?[aA]llFlags\w*|withLDConsumer|camelCase|kebabCase|snakeCase)\b/;
const MIN_PREFIX = 3;

export interface Searched {
  modules: Modules;
  parsers: Parsers;
  /** Every file that may hold a use. */
  texts(): Iterable<SourceText>;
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
  const templates = new Map(passedOn.map(({ computed = [] }) => [computed.join('\0'), computed]));
  const patterns = [...templates.values()].filter((parts) => parts.join('')).map((parts) => wildcard(parts));

  for (const key of keys) {
    // A wrapper that adds to the key is given only the rest.
    const rests = patterns.flatMap((pattern) => pattern.exec(key)?.slice(1) ?? []);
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

/** Finds where keys stand as text outside the reads. With `live`, it leaves out the constants that nothing refers to. */
export async function findMentions(keys: string[], searched: Searched, live: boolean) {
  const { modules, reads, passedOn } = searched;
  const passedStarts = new Set(passedOn.map(({ site, computed }) => `${site.file.path} ${computed?.[0]}`));
  const mentions = new Map<string, Mention[]>();
  if (!keys.length) return mentions;
  const { whole, starts } = formsOf(keys, searched);
  const find = createFinder([...whole.keys(), ...starts.keys()]);
  const sites = new Map<string, Read[]>();
  for (const read of reads) append(sites, `${read.site.file.path} ${read.line}`, read);
  const constants: (Constant & { key: string; mention: Mention })[] = [];
  /** One place tells that a start is in use, and many would cost keys times places. */
  const usedStarts = new Set<string>();

  for (const file of searched.texts()) {
    const hits = find(file.text).flatMap(({ text, offset }) => {
      const after = offset + text.length;
      const isStart =
        starts.has(text) &&
        !usedStarts.has(text) &&
        !passedStarts.has(`${file.path} ${text}`) &&
        THEN_A_HOLE.test(file.text.slice(after, after + 2));
      const meant = isStart ? starts.get(text) : whole.get(text);
      return meant ? [{ text, offset, meant, isStart }] : [];
    });
    const isDefinition = hits.length ? definitionTest(file) : () => false;
    const defined = new Set(
      hits.filter(({ text, offset }) => isDefinition(offset + text.length)).map(({ text }) => text),
    );
    const spans = hits.length ? await spansOf(file, searched).catch(() => plainSpans(file)) : [];
    for (const { text, offset, meant, isStart } of hits) {
      const span = spanAt(spans, offset);
      if (!span || defined.has(text) || (isStart && usedStarts.has(text))) continue;
      const mention = { ...file.locate(offset), path: file.path, offset };
      const isRead = sites
        .get(`${file.path} ${mention.line}`)
        ?.some(
          (read) =>
            !read.camelCase &&
            !read.computed &&
            read.site.start <= offset &&
            offset < read.site.end &&
            (isStart || meant.includes(read.key)),
        );
      if (isRead) continue;
      if (isStart) usedStarts.add(text);
      for (const key of meant) {
        if (live && span.node && !isStart) constants.push({ key, mention, node: span.node });
        else append(mentions, key, mention);
      }
    }
  }
  const dead = deadConstants(modules, constants, reads, searched.texts);
  for (const constant of constants) if (!dead.has(constant)) append(mentions, constant.key, constant.mention);
  return mentions;
}
