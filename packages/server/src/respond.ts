/** The way to write a response's headers. A web `Headers` object is one. */
export interface ResponseHeaders extends Pick<Headers, 'get' | 'set' | 'append' | 'delete' | 'getSetCookie'> {
  /** Whether the headers have left, so that they can no longer change. Default: `false`. */
  readonly sent?: boolean | undefined;
  /** Runs a task just before the headers leave, which lets the engine outrank a header that the app sets later. */
  beforeSend?(task: () => void): void;
}

const ABOUT_SHARING = /^(public|private|s-maxage)\b/i;

/** A CDN or proxy obeys its own header in place of `Cache-Control`. */
const FOR_CDNS = [
  'cdn-cache-control',
  'surrogate-control',
  'akamai-cache-control',
  'cloudflare-cdn-cache-control',
  'netlify-cdn-cache-control',
  'vercel-cdn-cache-control',
  'x-accel-expires',
];

/** The cookie's name in a `Set-Cookie` header, or in a pair of a `Cookie` header. */
export const nameOf = (cookie: string) => cookie.split('=', 1)[0]!.trim();

/** What a `Set-Cookie` header replaces. A host's cookie and its domain's are two, though they have one name. */
export const slotOf = (header: string) => `${nameOf(header)};${/; Domain=([^;]*)/i.exec(header)?.[1] ?? ''}`;

/** Whether a response's headers invite a shared cache to keep it. */
export function isShareable(headers: Pick<Headers, 'get'>): boolean {
  if (FOR_CDNS.some((name) => /max-?age|^@?[1-9]/i.test(headers.get(name) ?? ''))) return true;
  const control = headers.get('cache-control') ?? '';
  if (/\b(private|no-store)\b(?!=)/i.test(control)) return false;
  return /\b(public|s-maxage|max-age=0*[1-9])/i.test(control) || !!headers.get('expires');
}

/** Makes a response one visitor's own: with their cookies, each once, and closed to shared caches. */
export function personalize(headers: ResponseHeaders, setCookies: readonly string[], noStore?: boolean) {
  if (setCookies.length) {
    const slots = new Set(setCookies.map(slotOf));
    const others = headers.getSetCookie().filter((header) => !slots.has(slotOf(header)));
    headers.delete('set-cookie');
    for (const header of [...others, ...setCookies]) headers.append('set-cookie', header);
  }
  // A directive's list of fields is quoted, and may hold commas.
  const directives = noStore ? ['no-store'] : (headers.get('cache-control')?.match(/(?:[^,"]|"[^"]*")+/g) ?? []);
  const kept = directives.map((one) => one.trim()).filter((one) => !ABOUT_SHARING.test(one));
  headers.set('cache-control', ['private', ...kept].join(', '));
  for (const name of FOR_CDNS) headers.delete(name);
}
