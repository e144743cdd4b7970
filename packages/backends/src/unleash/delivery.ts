import { type FetchOptions, type HttpRequest, request, type Scope } from '../../../transport/src';

/** Node's codes for a connection that was never made. A browser does not tell. */
const NEVER_CONNECTED = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'];

/** With 502, 504 and the codes of CDNs above them, a gateway has given up on a server that may have counted. */
const isRefusal = (status: number) => status >= 400 && (status < 502 || status === 503);

/** Sends a report, and resolves with whether it is certain that Unleash has not counted it. */
export async function isLost(scope: Scope, report: HttpRequest, options: FetchOptions, patience: number) {
  if (globalThis.navigator?.onLine === false) return true;
  let lost = true;
  async function watchedFetch(url: string, init: RequestInit) {
    lost = false;
    const response = await (options.fetch ?? fetch)(url, init);
    lost = isRefusal(response.status);
    return response;
  }
  try {
    await request(scope, report, { headers: options.headers, fetch: watchedFetch }, patience);
    return false;
  } catch (error) {
    const { cause } = Object(error) as { cause?: { code?: string } };
    return lost || NEVER_CONNECTED.includes(cause?.code ?? '');
  }
}
