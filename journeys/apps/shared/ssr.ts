// What the server-rendered apps have in common.
import { localFlags } from 'halyard-flags';
import { backendFor } from './backend';
import { logEvents } from './log';
import type { Settings, User } from './types';

const host = globalThis as { settings?: Settings; process?: { env: Record<string, string | undefined> } };

/** A page has these from `/account/settings.js`, and a server from its environment. A build has none. */
export const settings: Partial<Settings> = host.settings ?? JSON.parse(host.process?.env['SETTINGS'] ?? '{}');

const backend = settings.flagsUrl ? backendFor(settings as Settings) : localFlags({});

/** The options that both sides have. */
export const commonOptions = {
  backend: settings.serverOnly ? undefined : backend,
  timeout: settings.timeout,
  stickyBuckets: settings.sticky,
  cookies: { domain: settings.cookieDomain },
  setup: logEvents,
};

export const consent = (request: Pick<Request, 'headers'>) =>
  !settings.asksConsent || /(^|; )consent=yes/.test(request.headers.get('cookie') ?? '');

/** The options that a server adds. */
export const serverOptions = {
  backend,
  // A build knows no flags, and its static page must suit every test.
  keys: settings.flagsUrl ? settings.keys : ('all' as const),
  links: { secret: host.process?.env['LINK_SECRET'] },
};

/** Asks the account API whom a request's cookies belong to. */
export async function findUser(cookie: string | null | undefined): Promise<User | null> {
  const response = await fetch(`${settings.accountsUrl}/account/me`, { headers: { cookie: cookie ?? '' } });
  if (!response.ok) throw new Error(`The account API has answered ${response.status}.`);
  return response.json();
}

/** The headers with which an app lets caches share a response. */
export const SHARED = { 'cache-control': 'public, s-maxage=600', 'cdn-cache-control': 'max-age=600' };
