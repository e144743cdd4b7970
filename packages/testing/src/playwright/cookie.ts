import type { BrowserContext } from '@playwright/test';
import { OVERRIDES_COOKIE as NAME } from 'halyard-flags';
import type { Plan } from '../page/messages';

const MAX_BYTES = 4096;

/** Puts the overrides into the cookie of each host, for `cookieOverrides` on a server. Returns a warning, if any. */
export async function writeCookie(context: BrowserContext, hosts: Iterable<string>, overrides: Plan['overrides']) {
  const value = encodeURIComponent(JSON.stringify(Object.fromEntries(overrides)));
  const bytes = NAME.length + value.length;
  // An earlier test's cookie may have come along in a saved `storageState`.
  const present = (await context.cookies()).filter(({ name }) => name === NAME);
  if (overrides.length && bytes <= MAX_BYTES) {
    const domains = new Set([...hosts, ...present.map(({ domain }) => domain)]);
    await context.addCookies([...domains].map((domain) => ({ name: NAME, value, domain, path: '/', sameSite: 'Lax' })));
    return;
  }
  if (present.length) await context.addCookies(present.map((cookie) => ({ ...cookie, expires: 1 })));
  if (!overrides.length) return;
  return (
    `The overrides need a cookie of ${bytes} bytes, and browsers keep ${MAX_BYTES} at most. ` +
    'They hold in the page, but a server gets none of them. Override fewer or smaller values.'
  );
}
