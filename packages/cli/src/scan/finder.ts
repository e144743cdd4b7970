const WORD = /[\p{L}\p{N}_]+/gu;
const FIRST_WORD = /[\p{L}\p{N}_]+/u;
const GOES_ON = /^-?[\p{L}\p{N}_]/u;
const GOES_BACK = /[\p{L}\p{N}_]-?$/u;

/**
 * Gives a function that finds where any of these texts stands on its own: `new-nav` is not in `new-nav-2`. Its time
 * grows with the text that it searches, and not with the number of texts sought.
 */
export function createFinder(sought: Iterable<string>) {
  const texts = new Set(sought);
  /** For each first word: how far before it a text starts, and how long that is. */
  const shapes = new Map<string, Map<string, [lead: number, length: number]>>();
  const wordless: string[] = [];
  for (const text of texts) {
    const first = FIRST_WORD.exec(text);
    if (first)
      shapes.set(
        first[0],
        (shapes.get(first[0]) ?? new Map<string, [number, number]>()).set(`${first.index} ${text.length}`, [
          first.index,
          text.length,
        ]),
      );
    else if (text) wordless.push(text);
  }

  return (text: string) => {
    const hits: { text: string; offset: number; end: number }[] = [];
    for (const { 0: word, index } of text.matchAll(WORD)) {
      for (const [lead, length] of shapes.get(word)?.values() ?? []) {
        const offset = index - lead;
        const found = text.slice(offset, offset + length);
        if (!texts.has(found)) continue;
        const isAlone =
          !GOES_BACK.test(text.slice(Math.max(0, offset - 2), offset)) &&
          (!GOES_ON.test(text.slice(offset + length, offset + length + 2)) || !FIRST_WORD.test(found.at(-1)!));
        if (isAlone) hits.push({ text: found, offset, end: offset + length });
      }
    }
    for (const found of wordless)
      if (text.includes(found))
        hits.push({ text: found, offset: text.indexOf(found), end: text.indexOf(found) + found.length });
    return hits;
  };
}

/** Gives a test of whether a text has one of these words. For a few, a regular expression is much faster. */
export function anyWord(words: Set<string>): (text: string) => boolean {
  if (words.size > 100) {
    const find = createFinder(words);
    return (text) => find(text).length > 0;
  }
  const pattern = new RegExp(`(?:${[...words].map((word) => word.replace(/[^\w-]/g, '\\$&')).join('|')})(?![\\w$])`);
  return (text) => pattern.test(text);
}
