import type { Visitor } from '../visitor';
import { LINK_COOKIE } from './activeLink';
import { parameterOf, SIGNED } from './token';

/** An unsigned token that the server has not taken, and `off`, may be for `acceptLinks` in the page. A signed one never is. */
function isForServer({ address, cookies }: Visitor) {
  const token = parameterOf(address)!;
  return token.startsWith(`${SIGNED}.`) || cookies().includes(`${LINK_COOKIE}=${token}`);
}

/** A script or a test that fetches an address may keep no cookies, and has no history. */
const isNavigation = ({ method, headers }: Request) =>
  method === 'GET' && (headers.get('sec-fetch-mode') === 'navigate' || !!headers.get('accept')?.includes('text/html'));

/**
 * Sends a browser from an address with a link's token to the same address without it. The link is in its cookie by
 * now, so no page, script or history entry ever has the token.
 */
export function redirectFromToken(request: Request, visitor: Visitor): Response | undefined {
  const { url, address, purpose, reply } = visitor;
  // A prefetch stores no cookie, so the link would be lost.
  if (url === address || purpose || !isNavigation(request) || !isForServer(visitor)) return undefined;
  const { pathname, search } = new URL(url);
  // A relative address is right behind any proxy. Two slashes at its start would name another host.
  const location = pathname.replace(/^\/\//, '/.//') + search;
  const response = new Response(null, { status: 303, headers: { location } });
  reply.forbidStoring();
  reply.applyTo(response.headers);
  return response;
}
