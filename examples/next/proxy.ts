import { anonymousId, cookieStore } from 'halyard-flags';
import { NextResponse, type NextRequest } from 'next/server';

/** Server Components can neither set cookies nor see the address, so this middleware does both for them. */
export function proxy(request: NextRequest) {
  const newCookies: string[] = [];
  const storage = cookieStore().forRequest({
    url: request.url,
    cookies: request.headers.get('cookie'),
    setCookie: (header) => newCookies.push(header),
  });

  const headers = new Headers(request.headers);
  headers.set('x-anonymous-id', anonymousId({ storage }));
  headers.set('x-url', request.url);

  const response = NextResponse.next({ request: { headers } });
  for (const header of newCookies) response.headers.append('set-cookie', header);
  return response;
}

export const config = { matcher: '/((?!_next/|icon.svg).*)' };
