import { equal, isRecord, type Assignment, type FlagSet } from '../../rules/src';
import { attempt, isPromise } from './attempt';
import type { Attributes } from './context';
import type { FlagStorage, StickyDocument, StickyStore } from './options';
import { createRecent } from './recent';

type Assignments = StickyDocument['assignments'];
type Found = StickyDocument | null | undefined;

/** What the client knows of one attribute value's document. */
export interface Entry {
  attributeName: string;
  attributeValue: string;
  /** The client's own assignments, which hold even where the store fails. */
  made: Assignments;
  /** What an async store answered. A sync store is asked each time, as other tabs write to it. */
  loaded?: Assignments;
  loading?: boolean;
  /** Whether an async store failed to answer. */
  unread?: boolean;
}

const REMEMBERED = 250;

export const documentKey = (name: string, value: string) => `gbStickyBuckets__${name}||${value}`;
const assignmentsOf = (found: Found): Assignments => (isRecord(found?.assignments) ? found.assignments : {});

// GrowthBook's Redis service answers only `getAllAssignments`: its `getAssignments` always gives `null`.
const findIn = (store: StickyStore, name: string, value: string) =>
  store.getAllAssignments?.({ [name]: value }).then((found) => Object.values(found)[0]) ??
  store.getAssignments(name, value);

/** Keeps documents in the client's storage, as GrowthBook does in localStorage. */
export const storageStore = (storage: () => FlagStorage | undefined): StickyStore => ({
  inStorage: true,
  getAssignments: (name, value) =>
    attempt(() => JSON.parse(storage()?.getItem(documentKey(name, value)) ?? 'null') as Found),
  saveAssignments: (saved) =>
    storage()?.setItem(documentKey(saved.attributeName, saved.attributeValue), JSON.stringify(saved)),
});

export type Sticky = ReturnType<typeof createSticky>;

/** Gives a sync or async store one synchronous face. `onLoad` follows each answer of an async one. */
export function createSticky(store: StickyStore, onLoad: () => void, report: (thrown: unknown) => void) {
  const entries = createRecent<Entry>(REMEMBERED);
  let awaited: Entry[] = [];

  const entryFor = (attributeName: string, attributeValue: string): Entry =>
    entries.get(documentKey(attributeName, attributeValue)) ?? { attributeName, attributeValue, made: {} };
  const remember = (entry: Entry) => entries.set(documentKey(entry.attributeName, entry.attributeValue), entry);

  function read(name: string, value: string): Assignments {
    const entry = entryFor(name, value);
    if (!entry.loaded && !entry.loading) {
      const found = attempt(
        () => findIn(store, name, value),
        (thrown) => {
          entry.unread = entry.loading;
          report(thrown);
        },
      );
      if (!isPromise(found)) return { ...assignmentsOf(found), ...entry.made };
      entry.loading = true;
      remember(entry);
      void found.then((answer) => {
        entry.loaded = assignmentsOf(answer);
        entry.loading = false;
        onLoad();
      });
    }
    if (entry.loading && !awaited.includes(entry)) awaited.push(entry);
    return { ...entry.loaded, ...entry.made };
  }

  /** Reads again before writing, to keep what other tabs and devices have added. A failed read writes nothing. */
  function save(entry: Entry, added?: Assignments) {
    const { attributeName, attributeValue, made } = entry;
    function merge(found: Found): unknown {
      const stored = assignmentsOf(found);
      const assignments = { ...made, ...stored, ...added };
      if (equal(assignments, stored)) return;
      const before = { ...made };
      const saving = store.saveAssignments({ attributeName, attributeValue, assignments });
      // A slow write may land on top of a later one, whose assignments are then added back.
      return isPromise(saving) && saving.then(() => equal(before, made) || save(entry));
    }
    attempt(() => {
      const found = findIn(store, attributeName, attributeValue);
      return isPromise(found) ? found.then(merge) : merge(found);
    }, report);
  }

  return {
    store,
    entries,
    read,
    loading: () => awaited.some((entry) => entry.loading),

    /** Asks the store for this user's documents, and stops waiting for anyone else's. */
    load(flags: FlagSet | undefined, context: Attributes) {
      awaited = [];
      if (store.inStorage) return;
      for (const name of flags?.stickyAttributes?.() ?? []) {
        const value = context[name];
        if (value && (typeof value === 'string' || typeof value === 'number')) read(name, String(value));
      }
    },

    write({ attributeName, attributeValue, key, variation }: Assignment) {
      const entry = entryFor(attributeName, attributeValue);
      entry.made[key] = variation;
      remember(entry);
      // An assignment made without sight of the document must not replace one that it holds.
      save(entry, entry.unread ? undefined : { [key]: variation });
    },

    /** Saves all the client's assignments, to a store that has become available. */
    saveAll: () => entries.values().forEach((entry) => save(entry, entry.made)),

    /** Adds back what the document under `key` has lost. It replaces nothing, so two tabs never fight. */
    restore(key: string) {
      const entry = entries.get(key);
      if (entry) save(entry);
    },
  };
}
