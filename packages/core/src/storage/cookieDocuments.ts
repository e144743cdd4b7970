import type { StickyDocument } from '../contract/stores';
import { cookiesOfUnit, freeBytes, makeRoom, storeOrder, totalSize, unitsByUse } from './cookieBudget';
import { chunkName, decodeEntries, earlierEntries, encodeEntries, hashOf, isChunk, type Entry } from './cookieFormat';
import type { Jar } from './cookieJar';
import { sizeOf, type Cookie } from './cookieText';
import { documentKey } from './documents';

/** A unit's assignments, by the name of the cookie that holds them. */
type Chunks = Map<string, Entry[]>;

/** What the client knows, for choosing what to drop when the cookies are full. */
export interface InUse {
  /** Whether the rules are known, and no longer have this assignment's experiment. */
  hasEnded(assignmentKey: string): boolean;
  /** The document keys of the current user's units. */
  units: readonly string[];
}

/** A cookie takes further assignments up to this length. */
const CHUNK_LENGTH = 256;
/** nginx answers 502 when a response's headers pass 4 kB. What does not fit is stored by the next request. */
const RESPONSE_BYTES = 3200;

/** The most text of assignments that one response moves out of cookies of an earlier format. */
const MOVE_LENGTH = 2200;

function readChunks(cookies: readonly Cookie[]): Chunks {
  const chunks: Chunks = new Map();
  for (const { name, value } of cookies) {
    if (isChunk(name)) chunks.set(name, [...decodeEntries(value), ...(chunks.get(name) ?? [])]);
  }
  return chunks;
}

const sizeOfChunks = (chunks: Chunks) =>
  [...chunks].reduce((sum, [name, entries]) => sum + (entries.length && sizeOf(name, encodeEntries(entries))), 0);

const filterChunks = (chunks: Chunks, keeps: (entry: Entry) => boolean): Chunks =>
  new Map([...chunks].map(([name, entries]) => [name, entries.filter(keeps)]));

/** The chunks with one more assignment, in the first cookie that has room. */
function withEntry(chunks: Chunks, unit: string, entry: Entry): Chunks {
  for (let index = 0; ; index++) {
    const name = chunkName(unit, index);
    const entries = [...(chunks.get(name) ?? []), entry];
    if (entries.length === 1 || encodeEntries(entries).length <= CHUNK_LENGTH)
      return new Map(chunks).set(name, entries);
  }
}

/**
 * Which assignments move out of a unit's cookies of an earlier format, which are then deleted. Without an answer those
 * cookies stay, because one response cannot hold them all.
 */
function entriesToMove(jar: Jar, earlier: Entry[], free: number, { hasEnded }: InUse) {
  const fits = (entries: Entry[]) => jar.isOfPage || encodeEntries(entries).length <= MOVE_LENGTH;
  if (fits(earlier)) return earlier;
  const running = earlier.filter(([name]) => !hasEnded(name));
  return free < CHUNK_LENGTH && fits(running) ? running : undefined;
}

/** One unit's document, from cookies of any format. */
export function readDocument(jar: Jar, attributeName: string, attributeValue: string): StickyDocument | null {
  const key = documentKey(attributeName, attributeValue);
  const cookies = cookiesOfUnit(jar, hashOf(key));
  if (!cookies.length) return null;
  const entries = [earlierEntries(cookies, key), ...readChunks(cookies).values()].flat();
  return { attributeName, attributeValue, assignments: Object.fromEntries(entries) };
}

/**
 * Stores a document within the budget, and returns whether all of it fits. To make room it drops other users' units,
 * then this unit's assignments in experiments that have ended. After that it refuses new assignments.
 */
export function writeDocument(jar: Jar, document: StickyDocument, inUse: InUse): boolean {
  const { attributeName, attributeValue, assignments } = document;
  const key = documentKey(attributeName, attributeValue);
  const unit = hashOf(key);
  const cookies = cookiesOfUnit(jar, unit);
  const current = [unit, ...inUse.units.map(hashOf)];
  const others = unitsByUse(jar).filter((other) => !current.includes(other));
  const free = freeBytes(jar) + totalSize(others.flatMap((other) => cookiesOfUnit(jar, other)));
  const isWanted = ([name, variation]: Entry) => assignments[name] === variation;

  const earlier = earlierEntries(cookies, key).filter(isWanted);
  const moving = entriesToMove(jar, earlier, free, inUse);
  const replaced = moving ? cookies : cookies.filter(({ name }) => isChunk(name));
  const room = free + totalSize(replaced);

  let chunks = filterChunks(readChunks(cookies), isWanted);
  const stored = new Map([...chunks.values()].flat());
  const known = new Map(earlier);
  const fresh =
    jar.responseSize() > RESPONSE_BYTES ? [] : Object.entries(assignments).filter(([name]) => !known.has(name));
  let isWhole = true;

  for (const entry of new Map([...(moving ?? []), ...fresh])) {
    const [name] = entry;
    if (stored.has(name)) continue;
    let next = withEntry(chunks, unit, entry);
    for (const [ended] of [...chunks.values()].flat()) {
      if (sizeOfChunks(next) <= room) break;
      if (!inUse.hasEnded(ended)) continue;
      chunks = filterChunks(chunks, ([other]) => other !== ended);
      next = withEntry(chunks, unit, entry);
    }
    if (sizeOfChunks(next) <= room) chunks = next;
    else if (!inUse.hasEnded(name)) isWhole = false;
  }

  makeRoom(jar, sizeOfChunks(chunks) - totalSize(replaced), others);
  for (const { name } of replaced) if (!chunks.get(name)?.length) jar.write(name);
  for (const [name, entries] of chunks) {
    const value = encodeEntries(entries);
    if (value && cookies.find((cookie) => cookie.name === name)?.value !== value) jar.write(name, value);
  }
  storeOrder(jar, unit);
  return isWhole;
}
