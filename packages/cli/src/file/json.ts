import { printParseErrorCode, visit } from 'jsonc-parser';
import { addEntry, empty, list, MAX_FILE_DEPTH, Mistake, object, scalar, tooDeep } from './tree';
import type { Child, Report, TreeNode } from './tree';

const ADVICE: Partial<Record<ReturnType<typeof printParseErrorCode>, [cause: string, fix: string]>> = {
  InvalidSymbol: [
    'This is not JSON.',
    'Put keys and text in straight double quotes; write true, false and null in lower case.',
  ],
  PropertyNameExpected: ['A key is missing.', 'Add one in double quotes, or remove the extra comma.'],
  ValueExpected: ['A value is missing.', 'Add one, or remove the extra comma.'],
  ColonExpected: ['A colon is missing.', 'Add one after the key.'],
  CommaExpected: ['A comma is missing.', 'Add one after the previous value.'],
  CloseBraceExpected: ['An object is not closed.', 'Add the missing }.'],
  CloseBracketExpected: ['A list is not closed.', 'Add the missing ].'],
  EndOfFileExpected: ['There is more after the end of the flags.', 'Look for a } too many above.'],
  UnexpectedEndOfComment: ['A comment is not closed.', 'Add the missing */.'],
  UnexpectedEndOfString: ['A text is not closed on its line.', 'Add the missing ".'],
  InvalidEscapeCharacter: ['This text has an unknown escape.', 'Write a backslash as \\\\.'],
  InvalidUnicode: ['This text has a broken \\u escape.', 'Give it four hex digits.'],
  InvalidCharacter: ['This text has a control character.', 'Write a tab as \\t and a line break as \\n.'],
};

/** Reads JSON that may have comments and trailing commas. Throws a `Mistake`. */
export function parseJson(text: string, report: Report): TreeNode {
  const open: { start: number; key?: { name: string; at: number }; entries: Map<string, Child>; items: TreeNode[] }[] =
    [];
  let root: TreeNode | undefined;

  const begin = (start: number) => {
    if (open.push({ start, entries: new Map(), items: [] }) > MAX_FILE_DEPTH) throw tooDeep(start);
  };
  const add = (node: TreeNode) => {
    const parent = open.at(-1);
    if (!parent) root = node;
    else if (parent.key) addEntry(parent.entries, parent.key.name, { at: parent.key.at, node }, report);
    else parent.items.push(node);
  };

  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectProperty: (name, at) => void (open.at(-1)!.key = { name, at }),
      onLiteralValue(value, offset, length) {
        const node = scalar(value, offset, offset + length);
        if (typeof value === 'number') node.plain = text.slice(offset, offset + length);
        add(node);
      },
      onObjectEnd(offset) {
        const { entries, start } = open.pop()!;
        add(object(entries, start, offset + 1));
      },
      onArrayEnd(offset) {
        const { items, start } = open.pop()!;
        add(list(items, start, offset + 1));
      },
      onError(code, offset) {
        const isNumber = /^-?(NaN|Infinity)/.test(text.slice(offset));
        const advice = (!isNumber && ADVICE[printParseErrorCode(code)]) || [
          'This is not a JSON number.',
          'Write it like 0.5 or 12.',
        ];
        throw new Mistake(offset, 'syntax', ...advice);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  if (!root) throw empty();
  return root;
}
