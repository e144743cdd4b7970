import { isUtf8 } from 'node:buffer';

/** How a text file was saved, so that it can be written back the same way. */
export interface Encoding {
  name: 'utf-8' | 'utf-16le' | 'utf-16be';
  mark: boolean;
}

const MARK = '\ufeff';

/** Without a byte-order mark, UTF-16 shows by the zero byte of the first character, which is ASCII in a flag file. */
function detect([first, second]: Buffer): Encoding['name'] {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/** The text of a file. `invalidAt` is the offset of the first character that is not valid in its encoding. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding; invalidAt: number | undefined } {
  const name = detect(bytes);
  const whole = new TextDecoder(name, { ignoreBOM: true }).decode(bytes);
  const mark = whole.startsWith(MARK);
  const text = mark ? whole.slice(1) : whole;
  const valid = name === 'utf-8' ? isUtf8(bytes) : bytes.length % 2 === 0;
  const invalidAt = text.indexOf(valid ? '\0' : '\ufffd');
  return { text, encoding: { name, mark }, invalidAt: invalidAt < 0 ? undefined : invalidAt };
}

export function encode(text: string, { name, mark }: Encoding): Buffer {
  const bytes = Buffer.from(mark ? MARK + text : text, name === 'utf-8' ? 'utf8' : 'utf16le');
  return name === 'utf-16be' ? bytes.swap16() : bytes;
}
