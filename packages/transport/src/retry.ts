import { now } from './scope';

/** An error that knows when to try again. */
export interface Failure extends Error {
  /** No quick retry can help: a wrong key, say. */
  final?: boolean;
  /** The server wants no request before this time, on the clock of `now`. */
  retryAt?: number;
}

/** The longest `Retry-After` that is honoured, so that a mistaken date cannot silence a client for good. */
const MAX_RETRY_AFTER = 3_600_000;

/** An error that no quick retry can mend. */
export const finalError = (message: string): Failure => Object.assign(new Error(message), { final: true });

/**
 * The time that a reply's `Retry-After` names, as seconds, an HTTP date or ISO 8601; without one, 0. A date counts
 * from the server's own `Date` where that can be read, since the device's may be wrong.
 */
export function retryTime(headers: Headers): number {
  const named = headers.get('retry-after')!;
  const delay = isNaN(+named) ? Date.parse(named) - (Date.parse(headers.get('date')!) || Date.now()) : +named * 1000;
  return delay ? now() + Math.min(delay, MAX_RETRY_AFTER) : 0;
}

/** Milliseconds to wait after `retries` earlier retries. The jitter keeps clients from coming back all at once. */
export function backOff(retries: number, { final, retryAt = 0 }: Partial<Failure> = {}): number {
  const longest = final ? Math.min(2000 * 4 ** retries, 300_000) : Math.min(1000 * 1.5 ** retries, 30_000);
  return (Math.max(longest, 2 * (retryAt - now())) + longest * Math.random()) / 2;
}
