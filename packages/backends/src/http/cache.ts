import type { FlagStorage } from 'halyard-flags';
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

/** The entries that are young enough, newest first. */
function readEntries(storage: FlagStorage): Entry[] {
  try {
    const entries = JSON.parse(storage.getItem(KEY) ?? '[]') as Entry[];
    return entries.filter((entry) => Math.abs(Date.now() - entry.time) < MAX_AGE);
  } catch {
    return [];
  }
}

/** The stored body, which is yet to be checked like any other. */
export const readCache = (storage: FlagStorage, id: string): Body | undefined =>
  readEntries(storage).find((entry) => entry.id === id);

/** Stores a body, and drops the oldest entries that no longer fit. */
export function writeCache(storage: FlagStorage, id: string, { text, type }: Body): void {
  const time = Date.now();
  const stored = readEntries(storage);
  if (stored.some((entry) => entry.id === id && entry.text === text && time - entry.time < RENEW_AFTER)) return;
  const entries = [{ id, time, type, text }, ...stored.filter((entry) => entry.id !== id)];
  let room = MAX_CHARACTERS - 1;
  const kept = entries
    .slice(0, MAX_ENTRIES)
    .map((entry) => JSON.stringify(entry))
    .filter(({ length }) => length < room && (room -= length + 1) >= 0);
  storage.setItem(KEY, `[${kept.join()}]`);
}
