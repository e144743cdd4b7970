import { Document, visit } from 'yaml';
import { isComposite } from '../../../rules/src';
import type { FlagFile } from './flagFile';
import { endOf, isInBrackets, lineStart, matchAt, skipGap } from './layout';
import type { TreeNode } from './tree';

/** Replaces a range of a text. */
export interface Splice {
  from: number;
  to: number;
  text: string;
}

/** One entry, in lines that start at column 0 or, with `inline`, in one. */
function entryText({ format }: FlagFile, field: string, value: unknown, step: string, inline: boolean) {
  if (format === 'json') return `${JSON.stringify(field)}: ${JSON.stringify(value, null, inline ? '' : step)}`;
  const document = new Document({ [field]: value }, { flow: inline, aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value }) {
      const isShort = /^(condition|variations|weights|range)$/.test(String(key));
      if (isShort && isComposite(value)) value.flow = true;
    },
  });
  const text = document.toString({ indent: step.length, lineWidth: 0, blockQuote: false }).trimEnd();
  return inline ? text.slice('{ '.length, -' }'.length) : text;
}

/** Adds an entry to an object in the style of its others: a single value ahead of them, anything larger after them. */
export function insertion(file: FlagFile, parent: TreeNode, field: string, value: unknown): Splice {
  const { text, format } = file;
  const inBrackets = isInBrackets(text, parent);
  const first = inBrackets ? skipGap(text, parent.start + 1) : parent.start;
  const lead = text.slice(lineStart(text, first), first);
  const onOwnLine = /^[\s-]*$/.test(lead);
  const gap = onOwnLine ? (/\r\n?|\n/.exec(text)?.[0] ?? '\n') + lead.replaceAll('-', ' ') : ' ';
  const step = (format === 'json' ? /^[ \t]+(?=")/m : /^ +(?=[^\s#])/m).exec(text)?.[0] ?? '  ';
  const inline = !onOwnLine || (inBrackets && format === 'yaml');
  const entry = entryText(file, field, value, step, inline).replaceAll('\n', () => gap);

  const last = [...parent.children!.values()].filter(({ at }) => at >= parent.start && at < parent.end).at(-1);
  if (!last || !isComposite(value)) {
    const rest = text[first] === '}' ? '' : (inBrackets ? ',' : '') + gap;
    return { from: first, to: first, text: entry + rest };
  }
  const from = endOf(text, inBrackets ? last.node : parent);
  // A comment at the end of the last line stays on it.
  const tail = (onOwnLine && matchAt(text, from, String.raw`[ \t]*,?[ \t]*(?:(?:#|//).*)?(?=[\r\n]|$)`)) || '';
  const comma = inBrackets && !tail.trimStart().startsWith(',') ? ',' : '';
  return { from, to: from + tail.length, text: comma + tail + gap + entry };
}
