import type { RequestOptions } from './request';

/** The part of `localStorage` that the client uses. */
export interface FlagStorage {
  getItem(key: string): string | null | undefined;
  setItem(key: string, value: string): void;
  removeItem(key: string): void;
}

/** One attribute value's sticky assignments, in GrowthBook's format. */
export interface StickyDocument {
  attributeName: string;
  attributeValue: string;
  /** Variation keys by `<experiment key>__<bucket version>`. */
  assignments: Record<string, string>;
}

/** A store for sticky assignments, sync or async. GrowthBook's sticky bucket services fit. */
export interface StickyStore {
  getAssignments(
    attributeName: string,
    attributeValue: string,
  ): StickyDocument | null | undefined | PromiseLike<StickyDocument | null | undefined>;
  saveAssignments(document: StickyDocument): unknown;
  /** @internal A store that is `keptIn` cookies also learns which experiments run, if known, and the user's attributes. */
  saveAssignments(
    document: StickyDocument,
    experiments: () => ReadonlySet<string> | undefined,
    attributes: Readonly<Record<string, unknown>>,
  ): unknown;
  /**
   * The store that a `forContext` reader uses in place of this one. A store with this method reads what visitors send,
   * so its assignments never skip an experiment's targeting.
   */
  forRequest?(request: RequestOptions): StickyStore;
  /** @internal Tells a store with a size limit that a user with these attributes is using a document. */
  markUsed?(attributeName: string, attributeValue: string, attributes: Readonly<Record<string, unknown>>): void;
  /** @internal What GrowthBook's services are read through. */
  getAllAssignments?(attributes: Record<string, string>): Promise<Record<string, StickyDocument>>;
  /** @internal Where one of our own, synchronous stores keeps its documents. A server cannot see `storage`. */
  readonly keptIn?: 'storage' | 'cookies';
}
