export type ResponseHeaders = Pick<Headers, 'get' | 'set' | 'append' | 'delete' | 'getSetCookie'>;

const ABOUT_SHARING = /^(public|private|s-maxage)\b/i;

/** A CDN obeys its own header in place of `Cache-Control`. */
const FOR_CDNS = [
  'cdn-cache-control',
  'surrogate-control',
  'akamai-cache-control',
  'cloudflare-cdn-cache-control',
  'netlify-cdn-cache-control',
  'vercel-cdn-cache-control',
];

/** The cookie's name in a `Set-Cookie` header, or in a pair of a `Cookie` header. */
export const nameOf = (cookie: string) => cookie.split('=', 1)[0]!.trim();

/** Makes a response one visitor's own: with their cookies, each once, and closed to shared caches. */
export function personalize(headers: ResponseHeaders, setCookies: readonly string[]) {
  if (setCookies.length) {
    const names = new Set(setCookies.map(nameOf));
    const others = headers.getSetCookie().filter((header) => !names.has(nameOf(header)));
    headers.delete('set-cookie');
    for (const header of [...others, ...setCookies]) headers.append('set-cookie', header);
  }
  // A directive's list of fields is quoted, and may hold commas.
  const directives = headers.get('cache-control')?.match(/(?:[^,"]|"[^"]*")+/g) ?? [];
  const kept = directives.map((one) => one.trim()).filter((one) => !ABOUT_SHARING.test(one));
  headers.set('cache-control', ['private', ...kept].join(', '));
  for (const name of FOR_CDNS) headers.delete(name);
}

/** Works on a copy, since a response's headers may be immutable, and a handler may return one object to everybody. */
export function personalCopy(response: Response, setCookies: readonly string[]): Response {
  // An upgrade or a network error cannot be copied.
  if (response.status < 200) return response;
  const copy = new Response(response.body, response);
  personalize(copy.headers, setCookies);
  return copy;
}
