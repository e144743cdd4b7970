/**
 * - `initializing`: nothing to serve yet; reads give fallbacks.
 * - `ready`: the backend has answered.
 * - `reconciling`: a context change waits for a server or an async store; reads give the previous values, or
 *   fallbacks if those were another user's.
 * - `stale`: cached flags are not confirmed yet, or the backend is unreachable; reads give the last good values.
 * - `error`: the wait ended with nothing for this context; reads give fallbacks, and retries go on.
 */
export type Status = 'initializing' | 'ready' | 'reconciling' | 'stale' | 'error';
