import { cookieStore } from 'halyard-flags';
import type { FlagServerOptions, LinkOptions } from '../api';
import { openSigned } from './signature';
import { OFF, parameterOf, SIGNED, splitToken, whyIgnored, type Link } from './token';
import { openUnsigned } from './unsigned';

export const LINK_COOKIE = 'halyard_link_v1';

/** Only `true` accepts unsigned links: the text "false" from an environment variable is truthy. */
export const acceptsLinks = (links: LinkOptions | undefined) => !!links?.secret || links?.unsigned === true;

function open(text: string, { secret, unsigned }: LinkOptions): Link {
  const token = splitToken(text);
  if (token.kind === SIGNED && secret) return openSigned(token, secret);
  if (token.kind !== SIGNED && unsigned !== true) throw new Error('it is not signed');
  return openUnsigned(token);
}

/** The link in the request's address, else the one in its cookie. The cookie is kept in step. */
export function activeLink(
  { links, cookies, logger = console }: FlagServerOptions,
  jar: { url: string; cookies: string; setCookie(header: string): void },
): Link | undefined {
  if (!acceptsLinks(links)) return;
  const request = { ...jar, setCookie: (header: string) => jar.setCookie(`${header}; HttpOnly`) };
  // A link is opened from another site, and a `strict` cookie would be missing after the redirect.
  const sameSite = cookies?.sameSite === 'none' ? 'none' : 'lax';
  const store = (maxAge?: number) => cookieStore({ ...cookies, sameSite, maxAge }).forRequest(request);
  function tryToOpen(text: string) {
    try {
      return open(text, links!);
    } catch (thrown) {
      logger.debug('[halyard]', whyIgnored(thrown));
    }
  }

  const offered = parameterOf(jar.url);
  const kept = store().getItem(LINK_COOKIE);
  if (offered && offered !== OFF && offered !== kept) {
    const link = tryToOpen(offered);
    if (link) {
      store(Math.ceil((link.expires - Date.now()) / 1000)).setItem(LINK_COOKIE, offered);
      return link;
    }
  }
  if (!kept) return;
  const link = offered === OFF ? undefined : tryToOpen(kept);
  if (!link) store().removeItem(LINK_COOKIE);
  return link;
}
