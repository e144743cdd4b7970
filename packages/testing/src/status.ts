import type { Status } from 'halyard-flags';

const STATUSES: readonly Status[] = ['initializing', 'ready', 'reconciling', 'stale', 'error'];

/** Throws on a misspelt status, which would otherwise reach the app. */
export function checkStatus(status: Status) {
  if (!STATUSES.includes(status)) throw new TypeError(`"${status}" is no status. Use one of: ${STATUSES.join(', ')}.`);
}
