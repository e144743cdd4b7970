/** A stretch of a text, by offsets. */
export interface Span {
  start: number;
  end: number;
}

export const contains = (outer: Span, inner: Span) => outer.start <= inner.start && inner.end <= outer.end;

export const holds = ({ start, end }: Span, offset: number) => start <= offset && offset < end;

export const lineStart = (text: string, offset: number) => (offset && text.lastIndexOf('\n', offset - 1) + 1) || 0;

/** Where the next line starts, or the text ends. */
export const nextLine = (text: string, offset: number) => text.indexOf('\n', offset) + 1 || text.length;

/** The offset after the spaces and tabs at `offset`. */
export function skipSpaces(text: string, offset: number) {
  while (text[offset] === ' ' || text[offset] === '\t') offset++;
  return offset;
}

/** The indentation of the line that holds `offset`. */
export function indentAt(text: string, offset: number) {
  const start = lineStart(text, offset);
  return text.slice(start, skipSpaces(text, start));
}

export const startsLine = (text: string, offset: number) => skipSpaces(text, lineStart(text, offset)) >= offset;

export const endsLine = (text: string, offset: number) => /^[\r\n]?$/.test(text.charAt(skipSpaces(text, offset)));

export const standsAlone = (text: string, { start, end }: Span) => startsLine(text, start) && endsLine(text, end);

/** The span without the white space at its ends. */
export function trim(text: string, { start, end }: Span): Span {
  while (start < end && /[ \t\r\n]/.test(text[start]!)) start++;
  while (end > start && /[ \t\r\n]/.test(text[end - 1]!)) end--;
  return { start, end };
}

export const lineEnding = (text: string) => (text.includes('\r\n') ? '\r\n' : '\n');

const OPENS = /[{([]$|^<[^/!][^>]*(?<!\/)>$/;
const CLOSES = /^([})\]]|<\/)/;

/** Widens a deletion over the space that it would strand: its lines if it fills them, and a blank line too many. */
export function widen(text: string, span: Span): Span {
  let { start, end } = span;
  if (!standsAlone(text, span)) {
    if (endsLine(text, end)) while (/[ \t]/.test(text.charAt(start - 1))) start--;
    else if (/^[\s([{]?$/.test(text.charAt(start - 1))) end = skipSpaces(text, end);
    return { start, end };
  }
  start = lineStart(text, start);
  end = nextLine(text, end);
  const previous = lineStart(text, Math.max(start - 1, 0));
  const before = text.slice(previous, start).trim();
  const after = text.slice(end, nextLine(text, end)).trim();
  if (end < text.length && !after && (!before || OPENS.test(before))) return { start, end: nextLine(text, end) };
  if (!before && (end === text.length || CLOSES.test(after))) return { start: previous, end };
  return { start, end };
}
