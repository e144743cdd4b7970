/** An error that knows when to try again. */
export interface Failure extends Error {
  /** No quick retry can help: a wrong key, say. */
  final?: boolean;
  /** The server wants no request before this time. */
  retryAt?: number;
}

/** The longest `Retry-After` that is honoured, so that a mistaken date cannot silence a client for good. */
const MAX_RETRY_AFTER = 3_600_000;

/** An error that no quick retry can mend. */
export const finalError = (message: string): Failure => Object.assign(new Error(message), { final: true });

/** The time that a `Retry-After` header names, in seconds from now, as an HTTP date or in ISO 8601; else 0. */
export function parseRetryAfter(header: string | null): number {
  const now = Date.now();
  return header ? Math.min(now + Number(header) * 1000 || Date.parse(header) || 0, now + MAX_RETRY_AFTER) : 0;
}

/** Milliseconds to wait after `retries` earlier retries. The jitter keeps clients from coming back all at once. */
export function backOff(retries: number, { final, retryAt = 0 }: Partial<Failure> = {}): number {
  const longest = final ? Math.min(2000 * 4 ** retries, 300_000) : Math.min(1000 * 1.5 ** retries, 30_000);
  return (Math.max(longest, 2 * (retryAt - Date.now())) + longest * Math.random()) / 2;
}
