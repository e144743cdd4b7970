import type { RequestFlags } from 'halyard-flags/server';
import { NextResponse } from 'next/server.js';

/** `Set-Cookie` headers as the objects that Next.js's cookie stores take. */
export const parseSetCookies = (headers: readonly string[]) =>
  new NextResponse(null, {
    headers: headers.map((header): [string, string] => ['set-cookie', header]),
  }).cookies.getAll();

/** Hands on the request's cookies, each once: those so far, and the assignment that comes with each later exposure. */
export function followCookies(flags: RequestFlags, send: (headers: string[]) => void) {
  const sent = new Set<string>();
  function sendNew() {
    const unsent = flags.setCookies().filter((header) => !sent.has(header));
    for (const header of unsent) sent.add(header);
    if (unsent.length) send(unsent);
  }
  sendNew();
  flags.on('exposure', sendNew);
}
