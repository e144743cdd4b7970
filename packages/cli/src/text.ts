/** Spells a character as a JavaScript escape. */
const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** JSON that is also safe to print on a terminal and to use as source code. */
export const literal = (value: unknown) =>
  (JSON.stringify(value) ?? 'undefined').replace(/[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g, escape);

/** A key or a value for a message: quoted, on one line and short. */
export function quote(value: unknown, length = 80) {
  const text = literal(value);
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** `1 flag`, `2 flags`. */
export const count = (amount: number, noun: string) =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
