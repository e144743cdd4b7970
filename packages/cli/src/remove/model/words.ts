import { append } from '../../scan/maps';
import type { SourceText } from '../../scan/model';

const WORD = /[\w$]+/g;

/** A pattern for a name as a whole word. */
export const wordPattern = (name: string) => `(?<![\\w$])${name.replace(/[^\w]/g, '\\$&')}(?![\\w$])`;

/** Searches all source files by their words, for what a file's own syntax cannot tell. */
export function createWords(list: () => SourceText[]) {
  let all: SourceText[] | undefined;
  let index: Map<string, SourceText[]> | undefined;
  const answers = new Map<string, SourceText[]>();
  const files = () => (all ??= list());

  function filesWith(name: string) {
    if (!index) {
      index = new Map();
      for (const file of files()) for (const word of new Set(file.text.match(WORD))) append(index, word, file);
    }
    return index.get(name.match(WORD)?.[0] ?? '') ?? [];
  }

  /** The files that have the word `name` and match `pattern`. */
  function matching(name: string, pattern: string) {
    if (!answers.has(pattern)) {
      const expression = new RegExp(pattern);
      answers.set(
        pattern,
        filesWith(name).filter(({ text }) => expression.test(text)),
      );
    }
    return answers.get(pattern)!;
  }

  return { files, filesWith, matching };
}
