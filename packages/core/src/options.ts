import type { Experiment, ExperimentOptions, Result, ValueType } from '../../rules/src';
import type { Backend } from './backend';
import type { Feature } from './feature';
import type { Context } from './register';
import type { Snapshot } from './snapshot';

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
  /** The store that a `forContext` reader uses in place of this one. */
  forRequest?(request: RequestOptions): StickyStore;
  /** @internal What GrowthBook's services are read through. */
  getAllAssignments?(attributes: Record<string, string>): Promise<Record<string, StickyDocument>>;
  /** @internal Whether this is the client's `storage`, which a server cannot see. */
  readonly inStorage?: boolean;
}

/** What `forContext` knows of the request. */
export interface RequestOptions {
  /** The request's address, for `?experiment=1` and URL targeting. */
  url?: string;
  /** The request's `Cookie` header. */
  cookies?: string | null;
  /** Receives the value of each `Set-Cookie` header to send. */
  setCookie?: (header: string) => void;
}

/** Where messages go. */
export interface Logger {
  debug(...parts: unknown[]): void;
  error(...parts: unknown[]): void;
}

/** The read that a hook surrounds. The same object reaches every stage of one read. */
export interface HookContext {
  readonly flagKey: string;
  /** The read's fallback, or `null`. */
  readonly defaultValue: unknown;
  readonly flagValueType: ValueType;
  readonly context: Context;
  readonly logger: Logger;
}

/** Runs around reads, as in OpenFeature: `before` in the order given, the other stages in reverse. */
export interface Hook {
  before?(hookContext: HookContext): void;
  after?(hookContext: HookContext, feature: Feature): void;
  /** Takes the place of `after` when the read has an `errorCode`, which is then the error's `code`. */
  error?(hookContext: HookContext, error: Error & { code?: string }): void;
  finally?(hookContext: HookContext, feature: Feature): void;
}

/** A user has seen a variation. */
export interface Exposure {
  experiment: Experiment;
  result: Result;
  /** The user who saw it. */
  context: Context;
}

/** A call of `track`. */
export interface TrackEvent {
  name: string;
  details: Readonly<Record<string, unknown>> | undefined;
  context: Context;
}

/** Options of `createClient`. One given as `undefined` means its default. */
export interface ClientOptions {
  /** Where flags come from. May be left out when a snapshot is all that the client needs. */
  backend?: Backend;
  /** With `false` nothing opens until `start()`, or until a binding mounts in a browser. Default: `true`. */
  autoStart?: boolean;
  /** The user's attributes, copied when set; or a promise of them, which keeps the client `initializing`. */
  context?: Context | PromiseLike<Context>;
  /** Holds cached flags and sticky assignments; `false` stores nothing. Default: localStorage where usable. */
  storage?: FlagStorage | boolean;
  /** `true` keeps assignments in `storage`; or a store of your own. Default: `false`. */
  stickyBuckets?: boolean | StickyStore;
  /** A snapshot from `dehydrate()`, served until the backend answers. */
  bootstrap?: Snapshot;
  /** The longest wait for flags in milliseconds, at start and after a context change. Default: 3000. */
  timeout?: number;
  experiments?: ExperimentOptions;
  /**
   * `false` ignores `window.__TEST_FEATURES__` and every other override from outside the app's code. A function,
   * such as `cookieOverrides`, also gives each `forContext` reader the overrides of its request. Default: `true`.
   */
  overrides?: boolean | ((request: RequestOptions) => unknown);
  hooks?: readonly Hook[];
  /** Hears of outages, and of listeners and hooks that throw. Default: `console`. */
  logger?: Logger;
}
