import { VISITOR_HEADER, type PageFlags } from '../page';

/** Options of `fetchVisitor`. */
export interface FetchVisitorOptions {
  /** The set-up's `name`, where a site has several. A server with another name does not answer. */
  name?: string | undefined;
  /** Ends the tries, and rejects the promise. */
  signal?: AbortSignal | undefined;
  /** Hears why a try has failed. */
  onFailure?: ((error: Error) => void) | undefined;
}

const TIMEOUT = 10_000;
const FIRST_PAUSE = 500;
const LAST_PAUSE = 30_000;

async function ask(url: string, name: string | undefined) {
  // No cache stores the answer to a POST, or answers one with the page.
  const response = await fetch(url, {
    method: 'POST',
    headers: { [VISITOR_HEADER]: name ? encodeURIComponent(name) : '1' },
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT),
  });
  const { ok, status, headers } = response;
  if (headers.has(VISITOR_HEADER)) {
    const page = (await response.json()) as PageFlags;
    if (page.context) return page;
    throw new Error("the server's `context` has failed");
  }
  void response.body?.cancel();
  // That is what a host of static files answers.
  if (ok || [404, 405, 501].includes(status)) return undefined;
  throw new Error(status ? `HTTP ${status}` : 'it was redirected');
}

/**
 * Asks a server's `answerVisitor` who is looking at a static page, and what their flags are. It tries again until it
 * has an answer. It resolves with `undefined` where no flag server answers, as on a host of static files.
 */
export async function fetchVisitor(
  url: string = location.href,
  { name, signal, onFailure }: FetchVisitorOptions = {},
): Promise<PageFlags | undefined> {
  for (let pause = FIRST_PAUSE; ; pause = Math.min(pause * 2, LAST_PAUSE)) {
    signal?.throwIfAborted();
    try {
      const page = await ask(url, name);
      signal?.throwIfAborted();
      return page;
    } catch (cause) {
      signal?.throwIfAborted();
      onFailure?.(new Error(`The request for the page's visitor has failed: ${(cause as Error).message}.`, { cause }));
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
