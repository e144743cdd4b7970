import { isRecord } from '../../../rules/src';
import { Failure } from '../failure';
import { quote } from '../text';
import { dependents } from './dependents';
import { rewritten, withValue } from './edit';
import { writtenFlags } from './environments';
import { flagPath, type FlagFile } from './flagFile';
import { endOf, isInBrackets, lineStart, matchAt, skipGap } from './layout';
import { nodeAt, type Child, type TreeNode } from './tree';

const MAX_KEYS_SHOWN = 5;
const COMMENT_LINE = /^[ \t]*(#|\/\/|\/\*.*\*\/\s*$)/;

/** The line that ends at `start`, with its line break. */
const lineBefore = (text: string, start: number) =>
  start ? text.slice(lineStart(text, start - (text.startsWith('\r\n', start - 2) ? 2 : 1)), start) : '';

/** Grows a range to whole lines, with the comment above it if that is about nothing else, and one blank line. */
function wholeLines(text: string, from: number, to: number, isFirst: boolean): [number, number] {
  const rest = matchAt(text, to, String.raw`[ \t]*(?:(?:#|//).*|/\*.*\*/[ \t]*)?(?:\r\n?|\n|$)`);
  let start = lineStart(text, from);
  const indent = text.slice(start, from);
  if (rest === undefined || /[^\s-]/.test(indent)) return [from, to + matchAt(text, to, '[ \\t]*')!.length];
  let end = to + rest.length;
  end += matchAt(text, end, String.raw`(?:[ \t]{${indent.length + 1},}#.*(?:\r\n?|\n|$))*`)!.length;

  const isLast = matchAt(text, end, String.raw`\s*(?:[}\]]|$)`) !== undefined;
  const blankAfter = matchAt(text, end, String.raw`[ \t]*(?:\r\n?|\n)`) ?? '';
  if (isLast || blankAfter || COMMENT_LINE.test(matchAt(text, end, '.*')!)) {
    let above = start;
    while (COMMENT_LINE.test(lineBefore(text, above))) above -= lineBefore(text, above).length;
    // The comment at the top of the file is about the file.
    if (above > 0) start = above;
  }
  const blankBefore = lineBefore(text, start).trim() ? '' : lineBefore(text, start);
  if (blankAfter && (blankBefore || (isFirst && !COMMENT_LINE.test(lineBefore(text, start))))) end += blankAfter.length;
  else if (isLast) start -= blankBefore.length;
  return [start, end];
}

function cut(text: string, parent: TreeNode, entry: Child): string {
  const siblings = [...parent.children!.values()];
  const previous = siblings[siblings.indexOf(entry) - 1];
  const inBrackets = isInBrackets(text, parent);
  const end = endOf(text, entry.node);
  if (!inBrackets && siblings.length === 1) {
    return `${text.slice(0, parent.start)}${Array.isArray(parent.value) ? '[]' : '{}'}${text.slice(end)}`;
  }
  const hasComma = inBrackets && text[skipGap(text, end)] === ',';
  const [from, to] = wholeLines(text, entry.at, hasComma ? skipGap(text, end) + 1 : end, !previous);
  if (!inBrackets || hasComma || !previous) return text.slice(0, from) + text.slice(to);
  // The entry before it is now the last, and gives up its comma.
  const comma = skipGap(text, previous.node.end);
  return text.slice(0, comma) + text.slice(comma + 1, from) + text.slice(to);
}

/**
 * The file without a flag's entry, in every environment; all other bytes stay. It writes nothing. Throws a `Failure`
 * if the flag is unknown, another flag needs it, or the text cannot lose it alone.
 */
export function withoutFlag(file: FlagFile, key: string): FlagFile {
  const refuse = (cause: string) => new Failure(`Cannot remove ${quote(key)} from ${file.name}: ${cause}`);
  if (file.foreign?.reply) throw refuse(`it is ${file.foreign.name}. Remove the flag in that service.`);
  if (!Object.hasOwn(writtenFlags(file), key)) throw refuse('it has no such flag.');
  const needing = dependents(file).get(key);
  if (needing) {
    const names = needing.slice(0, MAX_KEYS_SHOWN).map((name) => quote(name));
    const more = needing.length > MAX_KEYS_SHOWN ? ' and others' : '';
    throw refuse(`it is a prerequisite of ${names.join(', ')}${more}. Change those rules first.`);
  }

  const path = flagPath(file, key);
  const parent = nodeAt(file.root, path.slice(0, -1))!;
  const name = String(path.at(-1));
  const others = Object.entries(parent.value as object).filter(([other]) => other !== name);
  const rest = isRecord(parent.value) ? Object.fromEntries(others) : others.map(([, item]) => item as unknown);
  const wanted = withValue(file.root.value, path.slice(0, -1), rest);
  const edited = rewritten(file, cut(file.text, parent, parent.children!.get(name)!), wanted);
  if (!edited) throw refuse('its entry is shared through a YAML anchor, or written twice. Remove it in your editor.');
  return edited;
}
