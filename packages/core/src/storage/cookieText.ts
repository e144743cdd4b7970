import { attempt } from '../support/attempt';

// The characters that stay as they are. They match js-cookie, through which GrowthBook writes its cookies.
const OUTSIDE_NAME = /[^\w!#$&'*+.^`|~-]/gu;
const OUTSIDE_VALUE = /[^\w!#$&'()*+./:<=>?@[\]^`{|}~-]/gu;

// `encodeURIComponent` leaves parentheses, which a cookie's name may not hold.
const percentEncode = (character: string) => encodeURIComponent(character).replace('(', '%28').replace(')', '%29');

export const encodeName = (name: string) => name.replace(OUTSIDE_NAME, percentEncode);
export const encodeValue = (value: string) => value.replace(OUTSIDE_VALUE, percentEncode);
export const decode = (text: string) => attempt(() => decodeURIComponent(text)) ?? text;

/** One cookie's value from a `Cookie` header. Its name may be escaped in any way, but our own spelling comes first. */
export function readCookie(header: string | null | undefined, name: string): string | undefined {
  const ours = encodeName(name);
  let found: string | undefined;
  for (const pair of header?.split(';') ?? []) {
    const split = pair.indexOf('=');
    if (split < 0) continue;
    const written = pair.slice(0, split).trim();
    const value = () =>
      decode(
        pair
          .slice(split + 1)
          .trim()
          .replace(/^"|"$/g, ''),
      );
    if (written === ours) return value();
    if (written.length >= name.length && decode(written) === name) found ??= value();
  }
  return found;
}
