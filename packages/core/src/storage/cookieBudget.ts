// Proxies refuse a `Cookie` header above 8 kB, for the whole site, and the app has cookies of its own. So all of ours
// share one budget. Past it, the units that were used least recently go first.
import { hashOf, RECENT_UNITS, unitOf } from './cookieFormat';
import type { Jar } from './cookieJar';
import { findCookie, sizeOf, type Cookie } from './cookieText';
import { documentKey } from './documents';
import { ID_KEY } from './storage';

export const BUDGET = 4096;
/** nginx answers 502 when a response's headers pass 4 kB. What does not fit is left to the next request. */
const RESPONSE_BYTES = 3000;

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

/** The units that are not the user's, the last to be dropped first. That is the one to which a logout leads. */
export function otherUnits(jar: Jar, current: readonly string[]) {
  const ofVisitor = hashOf(documentKey('id', findCookie(jar.list(), ID_KEY) ?? ''));
  const others = unitsByUse(jar).filter((unit) => !current.includes(unit));
  return others.sort((one, other) => +(other === ofVisitor) - +(one === ofVisitor));
}

/** Whether the response can take another cookie, beside the order of use and `reserved` bytes that are still to come. */
export const responseHasRoom = (jar: Jar, reserved = 0) =>
  jar.isOfPage || jar.responseSize() + unitsByUse(jar).join('.').length + reserved <= RESPONSE_BYTES;

/** Deletes as many of these cookies as the response can hold. */
export function deleteCookies(jar: Jar, cookies: readonly Cookie[], reserved?: number) {
  for (const { name } of cookies) if (responseHasRoom(jar, reserved)) jar.write(name);
}

/** Deletes these units' cookies, from the last unit on, until this many bytes are free or the response is full. */
export function makeRoom(jar: Jar, bytes: number, units: readonly string[], reserved?: number) {
  const left = [...units];
  while (left.length && freeBytes(jar) < bytes) deleteCookies(jar, cookiesOfUnit(jar, left.pop()!), reserved);
}
