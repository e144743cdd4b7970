import type { PageFlags } from 'halyard-flags/browser';
import { VISITOR_HEADER } from '../wire';

/** The pauses before each further try, in milliseconds. */
const PAUSES = [1000, 5000];

async function request() {
  for (const pause of [...PAUSES, undefined]) {
    const init = { headers: { [VISITOR_HEADER]: '1' }, cache: 'no-store', redirect: 'manual' } as const;
    const response = await fetch(location.href, init).catch(() => undefined);
    if (pause === undefined || (response && response.status < 500)) return response;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** Asks the middleware who is looking at a static page, and what their flags are. */
export async function askForVisitor(): Promise<PageFlags> {
  const response = await request();
  if (response?.headers.has(VISITOR_HEADER)) return (await response.json()) as PageFlags;
  void response?.body?.cancel();
  const cause = response?.ok
    ? 'export `withFlags()` from the proxy or middleware file, and let its matcher cover this page'
    : `the request ${response?.status ? `got HTTP ${response.status}` : 'failed or was redirected'}`;
  throw new Error(`The middleware did not say who the visitor is, so no exposure fires: ${cause}.`);
}
