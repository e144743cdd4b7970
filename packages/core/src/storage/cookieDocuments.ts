import type { StickyDocument } from '../contract/stores';
import { cookiesOfUnit, freeBytes, makeRoom, otherUnits, responseHasRoom, storeOrder, totalSize } from './cookieBudget';
import {
  chunkName,
  decodeEntry,
  earlierEntries,
  encodeEntry,
  hashOf,
  isChunk,
  splitEntries,
  type Entry,
} from './cookieFormat';
import type { Jar } from './cookieJar';
import { sizeOf, type Cookie } from './cookieText';
import { documentKey } from './documents';

/** A unit's encoded assignments, by the name of the cookie that holds them. */
type Chunks = Map<string, string[]>;

/** What the client knows, for choosing what to drop when the cookies are full. */
export interface InUse {
  /** Whether the rules are known, and no longer have this assignment's experiment. */
  hasEnded(assignmentKey: string): boolean;
  /** The document keys of the current user's units. */
  units: readonly string[];
}

/** A cookie takes further assignments up to this length. */
const CHUNK_LENGTH = 256;
/** Assignments move out of cookies of an earlier format if their text and the response so far are no longer. */
const MOVE_LENGTH = 2350;

function readChunks(cookies: readonly Cookie[]): Chunks {
  const chunks: Chunks = new Map();
  for (const { name, text } of cookies) {
    if (isChunk(name)) chunks.set(name, [...splitEntries(text), ...(chunks.get(name) ?? [])]);
  }
  return chunks;
}

const sizeOfChunks = (chunks: Chunks) =>
  [...chunks].reduce((sum, [name, texts]) => sum + (texts.length && sizeOf(name, texts.join('.'))), 0);

const filterChunks = (chunks: Chunks, keeps: (text: string) => boolean): Chunks =>
  new Map([...chunks].map(([name, texts]) => [name, texts.filter(keeps)]));

/** The chunks with one more assignment, in the first cookie that has room. */
function withEntry(chunks: Chunks, unit: string, text: string): Chunks {
  for (let index = 0; ; index++) {
    const name = chunkName(unit, index);
    const texts = [...(chunks.get(name) ?? []), text];
    if (texts.length === 1 || texts.join('.').length <= CHUNK_LENGTH) return new Map(chunks).set(name, texts);
  }
}

/** The same within `room` bytes, without as few ended experiments as that takes. There is no answer if it cannot fit. */
function fitEntry(chunks: Chunks, unit: string, text: string, room: number, inUse: InUse): Chunks | undefined {
  const next = withEntry(chunks, unit, text);
  if (sizeOfChunks(next) <= room) return next;
  // Always from the same cookie first, so that a response rewrites few of them.
  const ended = [...chunks.keys()]
    .sort()
    .flatMap((name) => chunks.get(name)!)
    .find((one) => inUse.hasEnded(decodeEntry(one)[0]));
  if (!ended) return undefined;
  const fewer = filterChunks(chunks, (one) => one !== ended);
  return fitEntry(fewer, unit, text, room, inUse);
}

/**
 * Which assignments move out of a unit's cookies of an earlier format, which are then deleted. Without an answer those
 * cookies stay, because one response cannot hold them all.
 */
function entriesToMove(jar: Jar, earlier: Entry[], free: number, inUse: InUse) {
  const fits = (entries: Entry[]) =>
    jar.isOfPage || !entries.length || jar.responseSize() + entries.map(encodeEntry).join('.').length <= MOVE_LENGTH;
  if (fits(earlier)) return earlier;
  const running = earlier.filter(([name]) => !inUse.hasEnded(name));
  return free < CHUNK_LENGTH && fits(running) ? running : undefined;
}

/** One unit's document, from cookies of any format. */
export function readDocument(jar: Jar, attributeName: string, attributeValue: string): StickyDocument | null {
  const key = documentKey(attributeName, attributeValue);
  const cookies = cookiesOfUnit(jar, hashOf(key));
  if (!cookies.length) return null;
  const entries = [...earlierEntries(cookies, key), ...[...readChunks(cookies).values()].flat().map(decodeEntry)];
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
  const others = otherUnits(jar, [unit, ...inUse.units.map(hashOf)]);
  const free = freeBytes(jar) + totalSize(others.flatMap((other) => cookiesOfUnit(jar, other)));
  const isWanted = ([name, variation]: Entry) => assignments[name] === variation;

  const earlier = earlierEntries(cookies, key).filter(isWanted);
  const moving = entriesToMove(jar, earlier, free, inUse);
  const replaced = moving ? cookies : cookies.filter(({ name }) => isChunk(name));
  const room = free + totalSize(replaced);

  let chunks = filterChunks(readChunks(cookies), (text) => isWanted(decodeEntry(text)));
  const inChunks = new Map([...chunks.values()].flat().map(decodeEntry));
  const inEarlier = new Map(earlier);
  const fresh = responseHasRoom(jar) ? Object.entries(assignments).filter(([name]) => !inEarlier.has(name)) : [];
  let isWhole = true;
  for (const entry of [...new Map(moving), ...fresh]) {
    if (inChunks.has(entry[0])) continue;
    const next = fitEntry(chunks, unit, encodeEntry(entry), room, inUse);
    if (next) chunks = next;
    else if (!inUse.hasEnded(entry[0])) {
      isWhole = false;
      break;
    }
  }

  // Moved assignments take their length in the response, and about half as much again for their cookies' attributes.
  const reserved = moving?.length ? sizeOfChunks(chunks) * 1.5 : 0;
  makeRoom(jar, sizeOfChunks(chunks) - totalSize(replaced), others, reserved);
  for (const { name } of replaced) if (!chunks.get(name)?.length) jar.write(name);
  for (const [name, texts] of chunks) {
    const value = texts.join('.');
    if (value && cookies.find((cookie) => cookie.name === name)?.text !== value) jar.write(name, value);
  }
  storeOrder(jar, unit);
  return isWhole;
}
