const FOR_SHARED_CACHES = /^(public|private|s-maxage)\b/i;

/** The response as one visitor's own: with their cookies, and closed to shared caches. */
export function personalize(response: Response, setCookies: readonly string[]): Response {
  // An upgrade or a network error cannot be copied.
  if (response.status < 200) return response;
  // A copy, since the headers may be immutable, and a handler may return one object to everybody.
  const own = new Response(response.body, response);
  const already = new Set(own.headers.getSetCookie());
  for (const header of setCookies) if (!already.has(header)) own.headers.append('set-cookie', header);

  // A directive's list of fields is quoted, and may hold commas.
  const directives = own.headers.get('cache-control')?.match(/(?:[^,"]|"[^"]*")+/g) ?? [];
  const kept = directives.map((one) => one.trim()).filter((one) => !FOR_SHARED_CACHES.test(one));
  own.headers.set('cache-control', ['private', ...kept].join(', '));
  return own;
}
