// A unit's sticky assignments are kept in a few small cookies, named `halyard_v2_<hash of the unit>_<n>`. A new
// assignment rewrites one of them, which keeps responses' headers small. Firewalls refuse quotes, braces and `--` in a
// cookie, so a value is only `<key>.<variation>.<key>.<variation>...`, with other characters escaped.
import { fnv } from '../../../rules/src';
import { decode, findCookie, valueOf, type Cookie } from './cookieText';
import { assignmentsOf, parseDocument } from './documents';

export type Entry = readonly [key: string, variation: string];

/** The cookie that lists the units' hashes, the most recently used first. */
export const RECENT_UNITS = 'halyard_v2_recent';

/** The hash that stands for a unit in cookies' names. */
export const hashOf = (documentKey: string) => fnv(documentKey).toString(36);

export const chunkName = (unit: string, index: number) => `halyard_v2_${unit}_${index}`;

export const isChunk = (name: string) => name.startsWith('halyard_v2_');

/** The hash of the unit whose assignments a cookie holds, in any format. Other cookies have none. */
export const unitOf = ({ name }: Cookie) =>
  name.startsWith('gbStickyBuckets__') ? hashOf(name) : /^halyard_v[12]_([a-z\d]+)_\d+$/.exec(name)?.[1];

const escape = (text: string) =>
  `${text}`.replace(/[^\w-]|-(?=-)/g, (character) => `~${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

const unescape = (text: string) =>
  !text.includes('~')
    ? text
    : text.replace(/~([\da-f]{4})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** One assignment, as a cookie holds it. A cookie's value is these, joined by dots. */
export const encodeEntry = ([key, variation]: Entry) => `${escape(key)}.${escape(variation)}`;

export const decodeEntry = (text: string) => text.split('.').map(unescape) as unknown as Entry;

export const splitEntries = (value: string): string[] => value.match(/[^.]+\.[^.]*/g) ?? [];

/** A unit's assignments in the earlier formats: GrowthBook's JSON, and cookies of URL-encoded pairs that add to it. */
export function earlierEntries(cookies: readonly Cookie[], documentKey: string): Entry[] {
  const text = findCookie(cookies, documentKey);
  // GrowthBook's Express service escapes its values twice.
  const document = parseDocument(text?.startsWith('%') ? decode(text) : text);
  const additions = cookies.filter(({ name }) => name.startsWith('halyard_v1_'));
  return [
    ...Object.entries(assignmentsOf(document)),
    ...additions.flatMap((cookie) => [...new URLSearchParams(valueOf(cookie))]),
  ];
}
