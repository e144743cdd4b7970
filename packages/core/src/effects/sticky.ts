import { equal } from '../../../rules/src';
import type { StickyStore } from '../contract/stores';
import type { Session } from '../state/session';
import type { User } from '../state/user';
import { assignmentsOf, documentKey, type Assignments, type Found } from '../storage/documents';
import { attempt, isPromise } from '../support/attempt';
import { createRecent, type Recent } from '../support/recent';
import { callStore, FEW_TRIES, type Caller } from './storeCall';

/** What a client or a reader knows of one attribute value's document. */
export interface Document {
  readonly attributeName: string;
  readonly attributeValue: string;
  /** What evaluation sees: `made`, then what the store gave, then `proposed`. */
  known: Assignments;
  /** Assignments that were made here in sight of the document. They hold for this visit even where the store fails. */
  made: Assignments;
  /** Those that a server made. They yield to what the store has. */
  proposed: Assignments;
  /** Stored variations that their experiments no longer have. The next save replaces these, and no other stored value. */
  obsolete?: Assignments;
  /** What evaluation goes on seeing, where the store answered after a request's reader had become final. */
  frozen?: Assignments;
  /** Whether the store has ever answered. Until then nobody knows which variations the unit has. */
  isRead?: boolean;
  isAsync?: boolean;
  /** The edition in which the store was last asked. An async one is asked until it has answered once. */
  readIn?: number;
  /** Whether a read, or its next try, is under way. */
  reading?: boolean;
  /** Whether flags wait for the store. They stop waiting when it fails. */
  loading?: boolean;
  /** The users who are told of the store's first answer. */
  waiting: User[];
  /** Whether the store may lack something, and whether a save is about to take that up. */
  unsaved?: boolean;
  saveIsNear?: boolean;
  writes: number;
  size: number;
}

/** What a client and its readers know of sticky bucketing together. */
export interface StickyMemory {
  /** The attributes that experiments have asked for. */
  readonly attributeNames: Set<string>;
  /** The keys of the inline experiments that have made assignments. */
  readonly inlineKeys: Set<string>;
  /** Assignments on their way to an async store, by document. The unit's next request must not miss them. */
  readonly saving: Map<string, Assignments>;
}

/** What a sticky store's wrapper needs of its client or reader. */
interface Owner extends Pick<Caller, 'timeout' | 'report'> {
  readonly memory: StickyMemory;
  /** Whether the visitor can edit the assignments. */
  readonly assignmentsAreEditable: boolean;
  /** Once a request's reader `isFinal`, later answers change none of its results. */
  readonly session: Pick<Session, 'user' | 'isFinal' | 'started' | 'closed'>;
  /** Follows each answer, and the first failure, that does not come at once. */
  onLoad(user: User): void;
}

/** Gives a sync or async store one synchronous face. */
export interface Sticky extends Owner, Caller {
  readonly store: StickyStore;
  readonly documents: Recent<Document>;
  lastOpened?: Document;
  lastUsed?: Document;
  /** Grows whenever results are outdated, so that other tabs' writes to a sync store are seen. */
  edition: number;
  /** Whether the store has ever not answered at once, so that a result may have been made without it. */
  hasKeptWaiting?: boolean;
  /** Whether the app has withdrawn its consent to writing. */
  readOnly?: boolean;
  /** Asked before each write, where consent can end without the app's saying so. */
  mayStore?: () => boolean;
}

const REMEMBERED = 250;
/** Saving takes time in proportion to the document, so above this size it waits for the task to end. */
const SAVED_AT_ONCE = 200;

export const createStickyMemory = (): StickyMemory => ({
  attributeNames: new Set(['id']),
  inlineKeys: new Set(),
  saving: new Map(),
});

export const createSticky = (store: StickyStore, owner: Owner): Sticky => ({
  store,
  triesOnce: !!store.keptIn,
  // Only a running client can tell that it is still wanted.
  mayRetry: (tries) => !owner.session.closed && (tries < FEW_TRIES || !!owner.session.started),
  documents: createRecent(REMEMBERED),
  edition: 0,
  ...owner,
});

/** Whether a store reads what the visitor sends. Both of GrowthBook's cookie services have `cookieAttributes`. */
export const isEditable = (store: StickyStore) => !!store.forRequest || 'cookieAttributes' in store;

/** Whether there is consent to writing now. */
export const mayWrite = (sticky: Sticky) => !sticky.readOnly && sticky.mayStore?.() !== false;

const keyOf = (document: Document) => documentKey(document.attributeName, document.attributeValue);

// GrowthBook's Redis service answers only `getAllAssignments`: its `getAssignments` always gives `null`.
const findIn = (store: StickyStore, { attributeName, attributeValue }: Document) =>
  store.getAllAssignments?.({ [attributeName]: attributeValue }).then((found) => Object.values(found)[0]) ??
  store.getAssignments(attributeName, attributeValue);

function read(sticky: Sticky, document: Document) {
  const { saving } = sticky.memory;
  const beingSaved = () => (saving.size ? saving.get(keyOf(document)) : undefined);
  // A write may land between the store's look at the document and our hearing of it.
  const savedMeanwhile = beingSaved();
  let isLate = false;

  function stopLoading() {
    document.loading = false;
    for (const user of document.isRead ? document.waiting.splice(0) : [...document.waiting]) sticky.onLoad(user);
  }

  function ask() {
    const found = findIn(sticky.store, document);
    if (isPromise(found)) document.isAsync = true;
    return found;
  }

  const isFirst = document.readIn === undefined;
  document.readIn = sticky.edition;
  document.reading = true;
  callStore(sticky, ask, {
    onAnswer(found) {
      const { known, proposed, made } = document;
      if (isLate && sticky.session.isFinal) document.frozen ??= known;
      document.known = { ...proposed, ...savedMeanwhile, ...beingSaved(), ...assignmentsOf(found), ...made };
      document.isRead = true;
      document.reading = false;
      if (isLate) stopLoading();
    },
    onError: () => document.loading && stopLoading(),
    onGiveUp: () => (document.reading = false),
  });
  isLate = true;
  if (isFirst && document.isAsync) document.loading = true;
}

/** One of the user's documents. If an async store has yet to give it, the user's record notes that. */
export function openDocument(sticky: Sticky, user: User, attributeName: string, attributeValue: string): Document {
  const key = documentKey(attributeName, attributeValue);
  const { lastOpened } = sticky;
  // Experiment after experiment asks for the same one, and looking up a joined key costs more than hashing the user.
  const isSame = lastOpened?.attributeName === attributeName && lastOpened.attributeValue === attributeValue;
  let document = isSame ? lastOpened : sticky.documents.get(key);
  if (!document) {
    document = { attributeName, attributeValue, known: {}, made: {}, proposed: {}, waiting: [], writes: 0, size: 0 };
    sticky.documents.set(key, document);
    sticky.memory.attributeNames.add(attributeName);
  }
  sticky.lastOpened = document;
  const isOutdated = document.readIn !== sticky.edition && !(document.isAsync && document.isRead);
  if (isOutdated && !document.reading) read(sticky, document);
  if (!document.isRead && !document.waiting.includes(user)) {
    sticky.hasKeptWaiting = true;
    user.asked.push(document);
    document.waiting.push(user);
  }
  return document;
}

/** The assignments that evaluation sees. */
export function assignmentsFor(sticky: Sticky, user: User, attributeName: string, attributeValue: string) {
  const { frozen, known } = openDocument(sticky, user, attributeName, attributeValue);
  return frozen ?? known;
}

/** The attributes under which the user's flags keep assignments. */
const hashedByFlags = (user: User) => attempt(() => user.flags?.stickyAttributes?.()) ?? [];

/** Asks an async store ahead of reads: for what flags need, which they wait for, and for what inline experiments may. */
export function prefetch(sticky: Sticky, user: User) {
  // Our own stores answer at once.
  if (sticky.store.keptIn) return;
  user.awaited = documentsOf(sticky, user, hashedByFlags(user));
  documentsOf(sticky, user, sticky.memory.attributeNames);
}

/** A document's assignments, unless that would mean asking the app's store. */
export const glance = (sticky: Sticky, user: User, name: string, value: string) =>
  (sticky.store.keptIn ? openDocument(sticky, user, name, value) : sticky.documents.get(documentKey(name, value)))
    ?.known;

function documentsOf(sticky: Sticky, user: User, names: Iterable<string>): Document[] {
  return [...new Set(names)].flatMap((name) => {
    const value = typeof name === 'string' && user.attributes[name];
    const isId = value && (typeof value === 'string' || typeof value === 'number');
    return isId ? openDocument(sticky, user, name, `${value}`) : [];
  });
}

/** The keys of the experiments that are running, if the rules are known and confirmed. */
function runningExperiments({ session, memory }: Sticky) {
  const { flags, confirmed } = session.user;
  const keys = confirmed && flags?.experimentKeys?.();
  return keys ? new Set([...keys, ...memory.inlineKeys]) : undefined;
}

/** Hands a document to the store. Cookies have a budget, so their store also learns what it may drop. */
function write(sticky: Sticky, { attributeName, attributeValue }: Document, assignments: Assignments) {
  const { store } = sticky;
  const saved = { attributeName, attributeValue, assignments };
  if (store.keptIn !== 'cookies') return store.saveAssignments(saved);
  return store.saveAssignments(saved, () => runningExperiments(sticky), sticky.session.user.attributes);
}

/** Reads again before writing, to keep what other tabs and devices have added. A failed read writes nothing. */
export function save(sticky: Sticky, document: Document) {
  const { saving } = sticky.memory;

  function merge(found: Found): unknown {
    document.saveIsNear = false;
    if (!mayWrite(sticky)) return;
    const { proposed, made, obsolete } = document;
    const stored = assignmentsOf(found);
    const assignments = { ...proposed, ...made, ...stored };
    for (const key in obsolete) if (stored[key] === obsolete[key]) assignments[key] = made[key]!;
    document.unsaved = false;
    document.size = Object.keys(assignments).length;
    if (equal(assignments, stored)) return;
    const thisWrite = ++document.writes;
    const written = write(sticky, document, assignments);
    // A slow write may land on top of a later one, whose assignments are then added back.
    return isPromise(written) && written.then(() => thisWrite === document.writes || save(sticky, document));
  }

  function readAndMerge() {
    const found = findIn(sticky.store, document);
    return isPromise(found) ? found.then(merge) : merge(found);
  }

  document.unsaved = true;
  if (document.saveIsNear || sticky.readOnly) return;
  document.saveIsNear = true;
  // Other readers see `made` while it is being saved. Each save has its own copy, and ends only its own entry.
  const entry = document.isAsync && !sticky.assignmentsAreEditable && (document.made = { ...document.made });
  if (entry) saving.set(keyOf(document), entry);
  const end = () => entry && saving.get(keyOf(document)) === entry && saving.delete(keyOf(document));
  callStore(sticky, () => (document.size > SAVED_AT_ONCE ? Promise.resolve().then(readAndMerge) : readAndMerge()), {
    onAnswer: end,
    onGiveUp() {
      document.saveIsNear = false;
      document.unsaved = true;
      end();
    },
  });
}

/**
 * Allows or forbids writing. Allowing saves what was assigned meanwhile. Where the store has another variation, it
 * keeps that, and the user keeps what they are seeing until the page ends.
 */
export function setWritable(sticky: Sticky, writable: boolean) {
  sticky.readOnly = !writable;
  for (const document of sticky.documents.values()) save(sticky, document);
}

/** Lets the next look at each document ask a sync store again. */
export const nextEdition = (sticky: Sticky) => void sticky.edition++;

/** Empties the user's documents, so that experiments assign them anew. */
export async function clearDocuments(sticky: Sticky, user: User) {
  for (const document of documentsOf(sticky, user, [...sticky.memory.attributeNames, ...hashedByFlags(user)])) {
    document.known = {};
    document.made = {};
    document.proposed = {};
    document.obsolete = undefined;
    sticky.memory.saving.delete(keyOf(document));
    await attempt(() => write(sticky, document, {}), sticky.report);
  }
}
