import { isOurs } from './visitor';

/** The name of the anonymous id's cookie, as it is spelled in a header. */
export const ID_COOKIE = 'halyard%3Av1%3Aanonymous-id';

/** Requests a page as a browser without scripts would, and follows no redirect. */
export async function get(url: string, headers: Record<string, string> = {}) {
  const response = await fetch(url, { headers: { accept: 'text/html', ...headers }, redirect: 'manual' });
  const body = await response.text();
  return {
    status: response.status,
    headers: response.headers,
    body,
    /** The `Set-Cookie` headers that are Halyard's. */
    cookies: response.headers.getSetCookie().filter((header) => isOurs(header.split('=')[0])),
    /** The text of the element with this id. */
    text: (id: string) => new RegExp(`id="${id}"[^>]*>([^<]*)`).exec(body)?.[1],
  };
}

/** A sticky document's cookie as the first release wrote it, and as any visitor can. */
export function releasedStickyCookie(id: string, assignments: Record<string, string>) {
  const document = JSON.stringify({ attributeName: 'id', attributeValue: id, assignments });
  return { name: `gbStickyBuckets__id||${id}`, value: document.replaceAll('"', '%22').replaceAll(',', '%2C') };
}
