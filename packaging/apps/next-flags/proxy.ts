import { NextResponse, type NextRequest } from 'next/server';
import { getFlags, landing, offer, withFlags } from './flags/server';

async function own(request: NextRequest) {
  const { pathname } = request.nextUrl;
  if (pathname === '/alias') return NextResponse.rewrite(new URL('/landing', request.url));
  if (pathname === '/beta' && (await getFlags(request)).isOff('beta')) return new Response('Closed', { status: 403 });
  if (pathname === '/trial') {
    return NextResponse.redirect(new URL((await getFlags(request)).isOn('beta') ? '/gate' : '/plain', request.url));
  }
  if (pathname !== '/api/check') return;
  const headers = new Headers(request.headers);
  headers.set('x-own', 'forwarded');
  const response = NextResponse.next({ request: { headers } });
  response.cookies.set('own', 'kept');
  return response;
}

export default withFlags(own, { precomputed: [landing, offer] });

export const config = { matcher: '/((?!_next/static|favicon.ico|api/bare).*)' };
