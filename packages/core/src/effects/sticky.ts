import { equal, type Assignment } from '../../../rules/src';
import type { StickyStore } from '../contract/stores';
import type { User } from '../state/user';
import { assignmentsOf, documentKey, type Assignments, type Found } from '../storage/documents';
import { attempt, isPromise, type Report } from '../support/attempt';
import { createRecent, type Recent } from '../support/recent';

/** What a client or a reader knows of one attribute value's document. */
export interface Document {
  readonly attributeName: string;
  readonly attributeValue: string;
  /** What evaluation sees: `made`, then what the store gave, then `proposed`. */
  known: Assignments;
  /** Assignments that were made here in sight of the document. They hold for this visit even where the store fails. */
  made: Assignments;
  /** Those that were made without it, as a snapshot's are. */
  proposed: Assignments;
  /** The few that the next save puts in place of stored ones. Otherwise stored values win. */
  replacing?: Assignments;
  /** The edition in which a sync store was last asked. An async one is asked once. */
  readIn?: number;
  /** The users who wait for an async store's answer, while it is on its way. */
  waiting?: User[];
  loading?: boolean;
  /** Whether the store may lack something, and whether a save is about to take that up. */
  unsaved?: boolean;
  saveIsNear?: boolean;
  writes: number;
  size: number;
}

/** Gives a sync or async store one synchronous face. */
export interface Sticky {
  readonly store: StickyStore;
  readonly documents: Recent<Document>;
  readonly report: Report;
  /** The attributes that experiments have asked for, shared by a client and its readers. */
  readonly attributeNames: Set<string>;
  /** Follows each answer of an async store. */
  onLoad(user: User): void;
  lastOpened?: Document;
  /** Grows whenever results are outdated, so that other tabs' writes to a sync store are seen. */
  edition: number;
  /** Whether the app has withdrawn its consent to writing. */
  readOnly?: boolean;
}

const REMEMBERED = 250;
/** Saving takes time in proportion to the document, so above this size it waits for the task to end. */
const SAVED_AT_ONCE = 200;

export function createSticky(
  store: StickyStore,
  report: Report,
  attributeNames: Set<string>,
  onLoad: Sticky['onLoad'],
): Sticky {
  return { store, report, attributeNames, onLoad, documents: createRecent(REMEMBERED), edition: 0 };
}

// GrowthBook's Redis service answers only `getAllAssignments`: its `getAssignments` always gives `null`.
const findIn = (store: StickyStore, { attributeName, attributeValue }: Document) =>
  store.getAllAssignments?.({ [attributeName]: attributeValue }).then((found) => Object.values(found)[0]) ??
  store.getAssignments(attributeName, attributeValue);

function read(sticky: Sticky, document: Document) {
  const take = (found: Found) => (document.known = { ...document.proposed, ...assignmentsOf(found), ...document.made });
  const found = attempt(() => findIn(sticky.store, document), sticky.report);
  document.readIn = sticky.edition;
  if (!isPromise(found)) return void take(found);
  document.loading = true;
  document.waiting = [];
  void found.then((answer) => {
    take(answer);
    document.loading = false;
    document.waiting!.splice(0).forEach(sticky.onLoad);
  });
}

/** One of the user's documents. If an async store has yet to give it, the user's record notes that. */
export function openDocument(sticky: Sticky, user: User, attributeName: string, attributeValue: string): Document {
  const key = documentKey(attributeName, attributeValue);
  const { lastOpened } = sticky;
  // Experiment after experiment asks for the same one, and looking up a joined key costs more than hashing the user.
  const isSame = lastOpened?.attributeName === attributeName && lastOpened.attributeValue === attributeValue;
  let document = isSame ? lastOpened : sticky.documents.get(key);
  if (!document) {
    document = { attributeName, attributeValue, known: {}, made: {}, proposed: {}, writes: 0, size: 0 };
    sticky.documents.set(key, document);
    sticky.attributeNames.add(attributeName);
  }
  sticky.lastOpened = document;
  if (!document.waiting && document.readIn !== sticky.edition) read(sticky, document);
  if (document.loading && !user.asked.includes(document)) {
    user.asked.push(document);
    document.waiting!.push(user);
  }
  return document;
}

/** The attributes under which the user's flags keep assignments. */
const hashedByFlags = (user: User) => attempt(() => user.flags?.stickyAttributes?.()) ?? [];

/** Asks an async store ahead of reads: for what flags need, which they wait for, and for what inline experiments may. */
export function prefetch(sticky: Sticky, user: User) {
  // Our own stores answer at once.
  if (sticky.store.keptIn) return;
  user.awaited = documentsOf(sticky, user, hashedByFlags(user));
  documentsOf(sticky, user, sticky.attributeNames);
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

/** Reads again before writing, to keep what other tabs and devices have added. A failed read writes nothing. */
export function save(sticky: Sticky, document: Document) {
  const { attributeName, attributeValue } = document;

  function merge(found: Found): unknown {
    document.saveIsNear = false;
    if (sticky.readOnly) return;
    const stored = assignmentsOf(found);
    const assignments = { ...document.proposed, ...document.made, ...stored, ...document.replacing };
    document.replacing = document.unsaved = undefined;
    document.size = Object.keys(assignments).length;
    if (equal(assignments, stored)) return;
    const write = ++document.writes;
    const saving = sticky.store.saveAssignments({ attributeName, attributeValue, assignments });
    // A slow write may land on top of a later one, whose assignments are then added back.
    return isPromise(saving) && saving.then(() => write === document.writes || save(sticky, document));
  }

  function readAndMerge() {
    const found = findIn(sticky.store, document);
    return isPromise(found) ? found.then(merge) : merge(found);
  }

  document.unsaved = true;
  if (document.saveIsNear || sticky.readOnly) return;
  document.saveIsNear = true;
  attempt(
    () => (document.size > SAVED_AT_ONCE ? Promise.resolve().then(readAndMerge) : readAndMerge()),
    (thrown) => {
      document.saveIsNear = false;
      document.unsaved = true;
      sticky.report(thrown);
    },
  );
}

/** Remembers and saves an assignment. One that was made `blind`, without sight of the document, yields to it. */
export function assign(sticky: Sticky, user: User, assignment: Assignment, blind?: boolean) {
  const { key, variation } = assignment;
  const document = openDocument(sticky, user, assignment.attributeName, assignment.attributeValue);
  const before = document.known[key];
  if (blind) {
    document.known[key] ??= document.proposed[key] = variation;
  } else {
    document.known[key] = document.made[key] = variation;
    if (assignment.replaces) (document.replacing ??= {})[key] = variation;
  }
  if (document.unsaved || document.known[key] !== before) save(sticky, document);
}

/** Allows or forbids writing. Allowing saves what was assigned meanwhile, and moves nobody from what they are seeing. */
export function setWritable(sticky: Sticky, writable: boolean) {
  sticky.readOnly = !writable;
  for (const document of sticky.documents.values()) {
    document.replacing = { ...document.made };
    save(sticky, document);
  }
}

/** Lets the next look at each document ask a sync store again. */
export const nextEdition = (sticky: Sticky) => void sticky.edition++;

/** Empties the user's documents, so that experiments assign them anew. */
export async function clearDocuments(sticky: Sticky, user: User) {
  for (const document of documentsOf(sticky, user, [...sticky.attributeNames, ...hashedByFlags(user)])) {
    const { attributeName, attributeValue } = document;
    document.known = {};
    document.made = {};
    document.proposed = {};
    document.replacing = undefined;
    await attempt(
      () => sticky.store.saveAssignments({ attributeName, attributeValue, assignments: {} }),
      sticky.report,
    );
  }
}
