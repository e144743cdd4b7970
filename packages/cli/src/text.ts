/** Spells out the characters that could steer a terminal, end a line of code or reorder the text around them. */
export const printable = (text: string) =>
  text.replace(
    /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** JSON that is also safe to print and to use as source code. */
export const literal = (value: unknown) => printable(JSON.stringify(value) ?? 'undefined');

/** A key or a value for a message: quoted, on one line and short. */
export function quote(value: unknown, length = 80) {
  const text = literal(value);
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** `1 flag`, `2 flags`. */
export const count = (amount: number, noun: string) =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

export const printJson = (value: unknown) => console.log(JSON.stringify(value, null, 2));
