import { printable } from '../../text';

/** How values are written in a piece of code. */
export interface Style {
  /** The quote for texts. There is none in a template that has used up both. */
  quote: string | undefined;
  /** In a template, where an escape would have to pass through HTML and perhaps through a string. */
  inMarkup?: boolean;
  typed?: boolean;
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** Whether a text means itself in markup, in JSX and between any quotes. */
export const isPlain = (text: string) => !/["'`\\<>&{}$@]|[^\S ]/.test(text) && printable(text) === text;

/** Whether a text also survives the trimming of white space between tags. */
export const isProse = (value: unknown): value is string =>
  typeof value === 'string' && isPlain(value) && /^\S+( \S+)*$/.test(value);

function writeText(text: string, style: Style) {
  if (!style.quote || (style.inMarkup && !isPlain(text))) return undefined;
  const quote = text.includes("'") && !text.includes('"') ? '"' : style.quote;
  // A closing tag would end the script block of a Vue file.
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('</', '<\\/');
  const quoted =
    quote === '"' ? escaped : escaped.replace(/\\.|'/g, (s) => (s === "'" ? "\\'" : s === '\\"' ? '"' : s));
  return quote + printable(quoted) + quote;
}

/** A JSON value as source code, unless it cannot be written in this style. */
export function writeLiteral(value: unknown, style: Style): string | undefined {
  if (typeof value === 'string') return writeText(value, style);
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (style.inMarkup) return undefined;
  if (Array.isArray(value)) {
    // Nothing can be looked up in a `never[]`.
    if (!value.length && style.typed) return '[] as any[]';
    return `[${value.map((item) => writeLiteral(item, style)).join(', ')}]`;
  }
  const fields = Object.entries(value).map(([name, field]) => {
    const quoted = writeText(name, style);
    return `${name === '__proto__' ? `[${quoted}]` : IDENTIFIER.test(name) ? name : quoted}: ${writeLiteral(field, style)}`;
  });
  return fields.length ? `{ ${fields.join(', ')} }` : '{}';
}
