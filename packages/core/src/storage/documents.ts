import { isRecord } from '../../../rules/src';
import type { FlagStorage, StickyDocument, StickyStore } from '../contract/stores';
import { attempt } from '../support/attempt';

export type Assignments = StickyDocument['assignments'];

/** What a store may answer. */
export type Found = StickyDocument | null | undefined;

/** GrowthBook's name for a document, in localStorage and in cookies. */
export const documentKey = (name: string, value: string) => `gbStickyBuckets__${name}||${value}`;

export const assignmentsOf = (found: Found): Assignments => (isRecord(found?.assignments) ? found.assignments : {});

export const parseDocument = (text: string | null | undefined) => attempt(() => JSON.parse(text ?? 'null') as Found);

/** Keeps documents in the client's storage, as GrowthBook does in localStorage. */
export const storageStore = (storage: () => FlagStorage | undefined): StickyStore => ({
  keptIn: 'storage',
  getAssignments: (name, value) => parseDocument(storage()?.getItem(documentKey(name, value))),
  saveAssignments: (saved) =>
    storage()?.setItem(documentKey(saved.attributeName, saved.attributeValue), JSON.stringify(saved)),
});
