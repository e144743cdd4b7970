// Playwright's `networkidle` overlooks an `EventSource`, but not a stream that is read with `fetch`. So a client's stream
// steps aside until the page has been idle. To the client that is a routine reconnection, and it catches up afterwards.

/** How long a stream waits for the page to be idle, and how long it stays open while the page is not. */
const TURN = 1500;

/** Only a client asks for a stream in just this way. */
const isFlagStream = (init?: RequestInit): init is RequestInit & { signal: AbortSignal } =>
  init?.cache === 'no-store' &&
  !!init.signal &&
  !init.method &&
  (init.headers as Record<string, string> | undefined)?.accept === 'text/event-stream';

/** Wraps the page's `fetch`. `whenIdle` settles once Playwright takes the page for idle, or at once if it does now. */
export function yieldStreams(whenIdle: () => unknown): void {
  // Taken before zone.js or the app patches them.
  const { fetch, setTimeout } = window;
  const turn = () => new Promise<false>((resolve) => setTimeout(resolve, TURN, false));
  const idle = () => Promise.allSettled([whenIdle()]).then(() => true);

  /** Ends the streams that are open. */
  let cut: AbortController | undefined;

  /** Goes on while the page is idle, since a new frame makes it busy again. */
  async function watch() {
    for (let over = turn(); await Promise.race([idle(), over]); over = turn()) await over;
    cut?.abort();
    cut = undefined;
  }

  async function openStream(url: RequestInfo | URL, init: RequestInit & { signal: AbortSignal }) {
    await Promise.race([idle(), turn()]);
    if (!cut) void watch();
    cut ??= new AbortController();
    return fetch(url, { ...init, signal: AbortSignal.any([init.signal, cut.signal]) });
  }

  window.fetch = (...args) => (isFlagStream(args[1]) ? openStream(args[0], args[1]) : fetch(...args));
}
