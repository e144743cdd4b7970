// The daemon's YAML library mixes versions 1.1 and 1.2: `on` is text, yet `010` is octal and `10_000` a number.

const INTEGER = /^([+-]?)(0x[\da-f]+|0b[01]+|0o?[0-7]+|0|[1-9]\d*)$/i;
const FLOAT = /^[+-]?(\.\d+|\d+(\.\d*)?)(e[+-]?\d+)?$/i;
const TIMESTAMP = /^(\d{4})-(\d\d?)-(\d\d?)(?:([Tt]| +)(\d\d?):(\d\d?):(\d\d?)(?:[.,](\d+))?(Z|[+-]\d\d:\d\d)?)?$/;

const pad = (part = '') => part.padStart(2, '0');

/** A date or a time, written as RFC 3339 has it. */
function timestamp(text: string): string | undefined {
  const [, year, month, day, separator = '', hour, minute, second, digits = '', zone] = TIMESTAMP.exec(text) ?? [];
  // A time has a zone after a `T`, and none after a space.
  if (!year || /t/i.test(separator) !== !!zone) return;
  const time = `${year}-${pad(month)}-${pad(day)}T${pad(hour)}:${pad(minute)}:${pad(second)}`;
  if (!new Date(`${time}Z`).toJSON()?.startsWith(time)) return;
  const fraction = `.${digits.slice(0, 9)}`.replace(/\.?0*$/, '');
  return time + fraction + (!zone || zone.endsWith('00:00') ? 'Z' : zone);
}

function number(text: string): number | undefined {
  const plain = /^([+-]|\.?\d)/.test(text) ? text.replaceAll('_', '') : text;
  const [, sign, digits] = INTEGER.exec(plain) ?? [];
  const size = Number(digits?.replace(/^0(?=\d)/, '0o'));
  // Hexadecimal digits beyond 64 bits, as in a wallet's address, stay text.
  if (size <= 2 ** 64) return sign === '-' ? 0 - size : size;
  return FLOAT.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}

/** What the daemon makes of a scalar without quotes, or with a tag that names a type. */
export function resolveScalar(text: string): unknown {
  if (/^(~|null|Null|NULL|)$/.test(text)) return null;
  if (/^(true|True|TRUE)$/.test(text)) return true;
  if (/^(false|False|FALSE)$/.test(text)) return false;
  if (/^([+-]?\.(inf|Inf|INF)|\.(nan|NaN|NAN))$/.test(text)) throw new Error(`${text} is no number in JSON`);
  return timestamp(text) ?? number(text) ?? text;
}

/** The text that a `!!binary` scalar encodes. */
export const decodeBinary = (text: string) =>
  new TextDecoder().decode(Uint8Array.from(atob(text), (character) => character.charCodeAt(0)));
