import { attempt } from '../support/attempt';

/** One cookie of a `Cookie` header. */
export interface Cookie {
  name: string;
  /** The value as the header spells it. Most cookies are the app's, and are never decoded. */
  text: string;
  /** The name as the header spells it. Only a `Set-Cookie` header with this spelling replaces the cookie. */
  spelling: string;
  /** The bytes that it adds to the header. */
  size: number;
}

// The characters that stay as they are. They match js-cookie, through which GrowthBook writes its cookies.
const OUTSIDE_NAME = /[^\w!#$&'*+.^`|~-]/gu;
const OUTSIDE_VALUE = /[^\w!#$&'()*+./:<=>?@[\]^`{|}~-]/gu;

// `encodeURIComponent` leaves parentheses, which a cookie's name may not hold.
const percentEncode = (character: string) => encodeURIComponent(character).replace('(', '%28').replace(')', '%29');

export const encodeName = (name: string) => name.replace(OUTSIDE_NAME, percentEncode);
export const encodeValue = (value: string) => value.replace(OUTSIDE_VALUE, percentEncode);
export const decode = (text: string) => (text.includes('%') && attempt(() => decodeURIComponent(text))) || text;

/** The cookies of a `Cookie` header, in its order. A name comes twice if it was set for both a host and its domain. */
export const parseCookies = (header: string | null | undefined): Cookie[] =>
  (header?.split(';') ?? []).flatMap((pair) => {
    const split = pair.indexOf('=');
    if (split < 0) return [];
    const spelling = pair.slice(0, split).trim();
    const text = pair.slice(split + 1).trim();
    return { name: decode(spelling), text, spelling, size: sizeOf(spelling, text) };
  });

export const valueOf = ({ text }: Cookie) => decode(text.replace(/^"|"$/g, ''));

/** The bytes of `name=value; `. */
export const sizeOf = (name: string, value: string) => name.length + value.length + 3;

/** One cookie's value. Its name may be escaped in any way, but our own spelling comes first. */
export function findCookie(cookies: readonly Cookie[], name: string): string | undefined {
  const named = cookies.filter((cookie) => cookie.name === name);
  const found = (named[1] && named.find(({ spelling }) => spelling === encodeName(name))) ?? named[0];
  return found && valueOf(found);
}
