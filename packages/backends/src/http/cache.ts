import type { BackendHost } from 'halyard-flags';
import type { Body, HttpOptions } from './protocol';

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
  /** Stores a body, and drops the oldest entries that no longer fit. Without a body it deletes the entry. */
  write(body?: Body): void;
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

/** As many of the entries as the bounds allow, as they are stored. */
function serialize(entries: Entry[]) {
  let room = MAX_CHARACTERS - 1;
  const kept = entries
    .slice(0, MAX_ENTRIES)
    .map((entry) => JSON.stringify(entry))
    .filter(({ length }) => length < room && (room -= length + 1) >= 0);
  return `[${kept.join()}]`;
}

/** With a `staleTime`, an entry's time decides whether the next page asks the server, so each reply renews it. */
export const cacheAt = (host: BackendHost, id: string, { staleTime }: HttpOptions): Cache => ({
  read: () => readEntries(host).find((entry) => entry.id === id),
  write(body) {
    const storage = host.storage();
    if (!storage) return;
    const time = Date.now();
    const stored = readEntries(host);
    const older = stored.find((entry) => entry.id === id);
    const isUnchanged = older?.text === body?.text;
    if (isUnchanged && !staleTime && older && time - older.time < RENEW_AFTER) return;
    const others = stored.filter((entry) => entry !== older);
    const newer = body ? [{ id, time, ...body }] : [];
    const all = serialize([...newer, ...others]);
    storage.setItem(KEY, all);
    if (!older || isUnchanged || storage.getItem(KEY) === all) return;
    // The write has failed, as in a full storage, and the replaced flags must not come back on the next page. Each
    // of these is better than the one before it, so the best that fits stays.
    storage.removeItem(KEY);
    for (const text of [serialize(others), ...(body ? [serialize(newer), all] : [])]) storage.setItem(KEY, text);
  },
});
