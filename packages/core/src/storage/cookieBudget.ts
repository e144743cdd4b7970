// Proxies refuse a `Cookie` header above 8 kB, for the whole site, and the app has cookies of its own. So all of ours
// share one budget. Past it, the units that were used least recently go first.
import { RECENT_UNITS, unitOf } from './cookieFormat';
import type { Jar } from './cookieJar';
import { findCookie, sizeOf, type Cookie } from './cookieText';

export const BUDGET = 4096;

/** Whether a cookie is one of this package's, or a sticky cookie of GrowthBook's. */
const isOurs = ({ name }: Cookie) => /^(halyard(:v1:|_v\d_|_link_v1$|_overrides_v1$)|gbStickyBuckets__)/.test(name);

export const totalSize = (cookies: readonly Cookie[]) => cookies.reduce((sum, { size }) => sum + size, 0);

export const cookiesOfUnit = (jar: Jar, unit: string) => jar.list().filter((cookie) => unitOf(cookie) === unit);

/** The units that have cookies, the most recently used first. A browser sends older cookies first. */
export function unitsByUse(jar: Jar): string[] {
  const cookies = jar.list();
  const stored = new Set(cookies.flatMap((cookie) => unitOf(cookie) ?? []).reverse());
  const listed = findCookie(cookies, RECENT_UNITS)?.split('.') ?? [];
  return [...new Set([...listed.filter((unit) => stored.has(unit)), ...stored])];
}

/** Stores the order of use, with this unit first. One unit alone needs no order. */
export function storeOrder(jar: Jar, first: string) {
  const units = [...new Set([first, ...unitsByUse(jar)])];
  const order = units.length > 1 ? units.join('.') : undefined;
  if (order !== findCookie(jar.list(), RECENT_UNITS)) jar.write(RECENT_UNITS, order);
}

/** The bytes that are left in the budget, beside room for the order of use with one more unit. It may be negative. */
export function freeBytes(jar: Jar) {
  const others = jar.list().filter((cookie) => isOurs(cookie) && cookie.name !== RECENT_UNITS);
  return BUDGET - totalSize(others) - sizeOf(RECENT_UNITS, unitsByUse(jar).join('.')) - '.1234567'.length;
}

/** Deletes these units' cookies, from the last unit on, until this many bytes are free. */
export function makeRoom(jar: Jar, bytes: number, units: readonly string[]) {
  const left = [...units];
  while (left.length && freeBytes(jar) < bytes) {
    for (const { name } of cookiesOfUnit(jar, left.pop()!)) jar.write(name);
  }
}
