import { NextResponse } from 'next/server.js';

/** `Set-Cookie` headers as the objects that Next.js's cookie stores take. */
export const parseSetCookies = (headers: readonly string[]) =>
  new NextResponse(null, {
    headers: headers.map((header): [string, string] => ['set-cookie', header]),
  }).cookies.getAll();
