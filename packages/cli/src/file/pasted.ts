import { Mistake } from './tree';

// Text from a web page or a chat brings along characters that a parser's own message would not name.

const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u3000]/;

const oddSpace = (offset: number) =>
  new Mistake(offset, 'syntax', 'This is a no-break or other special space.', 'Type an ordinary space in its place.');

/** The likely cause of a syntax error, if its line was pasted; else the error itself. */
export function blamePasting(text: string, mistake: Mistake): Mistake {
  if (mistake.code !== 'syntax') return mistake;
  const start = text.slice(0, mistake.offset).lastIndexOf('\n') + 1;
  const [line = ''] = text.slice(start).split('\n', 1);
  if (line.startsWith('```')) return new Mistake(start, 'syntax', 'This is a Markdown fence.', 'Remove the ``` lines.');
  const column = line.search(ODD_SPACE);
  return column < 0 ? mistake : oddSpace(start + column);
}

/** YAML would take such a space, where it indents a key, for a part of that key. */
export function checkIndent(key: string, offset: number) {
  if (key.search(ODD_SPACE) === 0) throw oddSpace(offset);
}
