import type { Hold, Status } from 'halyard-flags';

const STATUSES: readonly Status[] = ['initializing', 'ready', 'reconciling', 'stale', 'error'];

/** Throws on a misspelt status, which would otherwise reach the app. */
export function checkStatus(status: Status) {
  if (!STATUSES.includes(status)) throw new TypeError(`"${status}" is no status. Use one of: ${STATUSES.join(', ')}.`);
}

/** Keeps a client in a status; `ready` lets it go. */
export function keepIn(status: Status, hold: Hold) {
  const error = status === 'error' ? new Error('A test keeps the client in this status.') : undefined;
  hold(status === 'ready' ? undefined : status, error);
}
