import { supportsCacheMode } from './cacheMode';
import { type HeadersOption, resolveHeaders } from './headers';
import { type Failure, finalError, retryTime } from './retry';
import { after, createScope, now, type Scope, signalOf } from './scope';

/** The most bytes in a reply, or in one event of a stream: 16 MB. */
export const MAX_BYTES = 2 ** 24;

/** What to ask for. */
export interface HttpRequest {
  url: string;
  method?: string;
  body?: string;
  /** With lower-case names. */
  headers?: Readonly<Record<string, string>>;
  keepalive?: boolean;
}

/** The app's say in every request. */
export interface FetchOptions {
  /**
   * Sent with every request. A function is asked before each one, for tokens that expire or that name the user.
   * Default: none.
   */
  headers?: HeadersOption;
  /** Makes the requests. Default: the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
}

export interface Reply {
  response: Response;
  text: string;
}

/** Takes a body piece by piece. It returns `true` at the end of a message, where the limits start anew. */
type Consumer = (text: string) => boolean;

/**
 * Makes a request past the HTTP cache, and resolves with a 2xx or 304 reply; else it rejects with a `Failure`, also
 * when `parent` ends. It gives up after `patience` milliseconds of silence, so a slow link may take much longer.
 * With `open`, a good reply's body goes to the consumer that it returns, in place of `text`.
 */
export function request(
  parent: Scope,
  { url, ...init }: HttpRequest,
  { headers, fetch: ownFetch }: FetchOptions,
  patience: number,
  open?: () => Consumer,
): Promise<Reply> {
  const scope = createScope(parent);
  let watchdog = after(scope, patience, scope.end);
  let complete = false;

  async function exchange(): Promise<Reply> {
    const fetcher = ownFetch ?? fetch;
    // A stream must stay out of the HTTP cache, which would keep its address and tie it to another tab's.
    const cache = open ? 'no-store' : 'no-cache';
    const hasCacheMode = supportsCacheMode(fetcher, cache);
    // This header is what a browser sends for `no-cache`, and it makes a device's own HTTP cache revalidate.
    const sent: Record<string, string> = { ...(!hasCacheMode && { 'cache-control': 'max-age=0' }), ...init.headers };
    for (const [name, value] of Object.entries((await resolveHeaders(headers)) ?? {})) {
      if (value != null) sent[name.toLowerCase()] = value;
    }
    if (scope.ended) throw new Error();

    const response = await fetcher(url, {
      ...init,
      ...(hasCacheMode && { cache }),
      headers: sent,
      // Aborting a complete request would fail the reading of its clones, which monitors keep.
      signal: signalOf(scope, () => complete),
    });
    const { ok, status } = response;
    const consume = ok && open?.();
    // React Native has no streaming body, and jsdom no decoder.
    const reader = typeof TextDecoder === 'function' && response.body?.getReader?.();
    let text = '';
    let size = 0;
    checkSize(Number(response.headers.get('content-length')));
    if (reader) {
      const decoder = new TextDecoder();
      let since = now();
      for (let chunk; !(chunk = await reader.read()).done && !scope.ended;) {
        checkSize((size += chunk.value.length));
        const piece = decoder.decode(chunk.value, { stream: true });
        if (!consume) text += piece;
        else if (consume(piece)) [size, since] = [0, now()];
        // A trickle of less than a byte a millisecond stops counting as progress, or it could go on for ever.
        if (now() - since < 2 * patience + size) {
          watchdog.end();
          watchdog = after(scope, patience, scope.end);
        }
      }
    } else checkSize((text = await response.text()).length);
    complete = true;

    if (ok || status === 304) return { response, text };
    throw Object.assign(new Error(`HTTP ${status} ${text.slice(0, 200)}`), {
      final: status < 500 && status !== 408 && status !== 429,
      retryAt: retryTime(response.headers),
    } satisfies Partial<Failure>);
  }

  // The race also ends the wait for a `headers` or `fetch` function that ignores the signal.
  return new Promise<Reply>((resolve, reject) => {
    scope.onEnd(() => reject(new Error('the request timed out')));
    exchange().then(resolve, reject);
  }).finally(scope.end);
}

function checkSize(size: number) {
  if (size > MAX_BYTES) throw finalError('the payload is above the limit of 16 MB');
}
