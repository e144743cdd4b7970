import type { TreeNode } from './tree';

// Finding one's way in the text of a YAML or JSON file, for edits that leave the rest of it alone.

/** Spaces and comments. */
const GAP = String.raw`(?:\s|(?:#|//).*|/\*[^]*?\*/)*`;

/** The text that a pattern matches at an offset. */
export function matchAt(text: string, offset: number, pattern: string) {
  const regex = new RegExp(pattern, 'y');
  regex.lastIndex = offset;
  return regex.exec(text)?.[0];
}

export function lineStart(text: string, offset: number) {
  while (offset > 0 && !'\r\n'.includes(text[offset - 1]!)) offset--;
  return offset;
}

/** The offset of the next character that is no space and no comment. */
export const skipGap = (text: string, offset: number) => offset + matchAt(text, offset, GAP)!.length;

export const isInBrackets = (text: string, { start }: TreeNode) => text[start] === '{' || text[start] === '[';

/** Where a value's own text ends. A YAML block's range runs on over the comments that follow it. */
export function endOf(text: string, node: TreeNode): number {
  const own = text.slice(node.start, node.end);
  const last = [...(node.children?.values() ?? [])].at(-1);
  const isBlock = last && !isInBrackets(text, node) && !/^\*|<<\s*:/.test(own);
  return isBlock ? endOf(text, last.node) : node.start + own.trimEnd().length;
}
