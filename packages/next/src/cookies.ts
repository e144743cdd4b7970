import { NextResponse } from 'next/server.js';

/** A `Set-Cookie` header as the object that Next.js's cookie stores take. */
export function parseSetCookie(header: string) {
  const cookie = new NextResponse(null, { headers: { 'set-cookie': header } }).cookies.getAll()[0]!;
  // Next.js's parser drops an empty value and an age of 0, which together delete a cookie.
  return cookie.value ? cookie : { ...cookie, value: '', maxAge: 0 };
}
