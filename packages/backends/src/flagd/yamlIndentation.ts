import type { Lexer } from 'yaml';

/** The lexer's own markers, which stand for no text. The token after the last is a scalar, whatever it looks like. */
const SCALAR = '\x1f';
const MARKERS = ['\x02', '\x18', SCALAR];

/** The tokens of a text, each with where it ends. A scalar without quotes has the empty token. */
function* tokensOf(lexer: Lexer, text: string, end: number): Generator<[token: string, end: number]> {
  let previous = '';
  for (const token of lexer.lex(text.slice(end))) {
    if (!MARKERS.includes(token)) yield [previous === SCALAR ? '' : token, (end += token.length)];
    previous = token;
  }
}

/** Where the brackets or quotes end that begin at `start`. Lexed on their own, they need no indentation. */
function endOf(lexer: Lexer, text: string, start: number): number {
  let depth = 0;
  for (const [token, end] of tokensOf(lexer, text, start)) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (!depth) return end;
  }
  return text.length;
}

/** The next brackets or quotes that span several lines. */
function nextSpan(createLexer: () => Lexer, text: string, from: number): [start: number, end: number] | undefined {
  let passed = from;
  for (const [token, after] of tokensOf(createLexer(), text, from)) {
    if (after <= passed || !/^["'[{]/.test(token)) continue;
    const start = after - token.length;
    passed = endOf(createLexer(), text, start);
    if (text.slice(start, passed).includes('\n')) return [start, passed];
  }
}

/**
 * Indents the lines within brackets and quotes. The standard demands that and the daemon does not, so it loads files
 * with JSON pasted in.
 */
export function indentSpans(createLexer: () => Lexer, text: string): string {
  let result = '';
  let done = 0;
  for (let span; (span = nextSpan(createLexer, text, done)); done = span[1]) {
    const [start, end] = span;
    const line = text.slice(text.lastIndexOf('\n', start) + 1, start);
    const indentation = ' '.repeat(/^[ ?:-]*/.exec(line)![0].length + 1);
    result += text.slice(done, start) + text.slice(start, end).replaceAll('\n', `\n${indentation}`);
  }
  return result + text.slice(done);
}
