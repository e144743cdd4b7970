import type { BackendHost } from 'halyard-flags';
import type { Body } from './protocol';

/** One key holds every entry, since a storage cannot list its keys: so the bounds hold, and nothing else is touched. */
const KEY = 'halyard:v1:cache';
const MAX_AGE = 7 * 24 * 3_600_000;
/** Spares the storage a write for each poll that finds nothing new. */
const RENEW_AFTER = 3_600_000;
const MAX_ENTRIES = 10;
const MAX_CHARACTERS = 1_000_000;

interface Entry extends Body {
  id: string;
  time: number;
}

/** One source's place in the cache. */
export interface Cache {
  /** The stored body, which is yet to be checked like any other. */
  read(): Body | undefined;
  /** Stores a body, and drops the oldest entries that no longer fit. */
  write(body: Body): void;
}

/** The entries that are young enough, newest first. */
function readEntries(host: BackendHost): Entry[] {
  try {
    const entries = JSON.parse(host.storage()?.getItem(KEY) ?? '[]') as Entry[];
    return entries.filter((entry) => Math.abs(Date.now() - entry.time) < MAX_AGE);
  } catch {
    return [];
  }
}

export const cacheAt = (host: BackendHost, id: string): Cache => ({
  read: () => readEntries(host).find((entry) => entry.id === id),
  write(body) {
    const storage = host.storage();
    if (!storage) return;
    const time = Date.now();
    const stored = readEntries(host);
    if (stored.some((entry) => entry.id === id && entry.text === body.text && time - entry.time < RENEW_AFTER)) return;
    let room = MAX_CHARACTERS - 1;
    const kept = [{ id, time, ...body }, ...stored.filter((entry) => entry.id !== id)]
      .slice(0, MAX_ENTRIES)
      .map((entry) => JSON.stringify(entry))
      .filter(({ length }) => length < room && (room -= length + 1) >= 0);
    storage.setItem(KEY, `[${kept.join()}]`);
  },
});
