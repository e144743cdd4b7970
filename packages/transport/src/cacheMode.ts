import { pageWindow } from './page';

/**
 * Whether this `fetch` takes a `cache` option as the standard says. Cloudflare Workers with an older compatibility date
 * throw. React Native's `fetch`, which is `whatwg-fetch`, adds the time to the address, so that no CDN can answer.
 */
export function supportsCacheMode(fetcher: object, cache: RequestCache): boolean {
  if (pageWindow()) return true;
  try {
    return !('polyfill' in fetcher) && new Request('http://localhost', { cache }).cache === cache;
  } catch {
    return false;
  }
}
