import type { BackendHost, FlagSet } from 'halyard-flags';

export type Attributes = Readonly<Record<string, unknown>>;

/** A context with its key, if it has one, as text under `id`. */
export type User = Attributes & { readonly id?: string };

/** How the SDK's flags stand for its user. `outdated` means that nothing is loading them; an error, that it failed. */
export type State = 'outdated' | 'loading' | 'loaded' | Error;

/** What tells one vendor's SDK from another's. `Values` is plain JSON. */
export interface Vendor<Values> {
  /** Whom the SDK holds or is loading for, or `undefined` until it can say. */
  user(): User | undefined;
  /** Loads flags, for this user if one is given; `user()` changes at once. The outcome goes to `update` or `wait`. */
  load(user?: User): unknown;
  /** Follows the SDK, and returns the undo. */
  listen(): () => void;
  /** The SDK's flags as they are now, with nothing reported. Later changes leave them as they are. */
  values(): Values;
  toFlags(values: Values): FlagSet;
  /** Tells the vendor that its user has seen this flag. */
  report?(key: string): unknown;
  cache: Cache;
}

/** Tells whether flags that the SDK has before it has loaded are its user's. `contents` is both together, as JSON. */
export interface Cache {
  holds(contents: string): unknown;
  /** Hears of contents that are known to be right. */
  note?(contents: string): void;
}

/** The connection, as a vendor sees it. */
export interface Link extends Pick<BackendHost, 'storage'> {
  name: string;
  /** Says that the SDK's user, flags or state may have changed. */
  update(state?: State): void;
  /** `loading` now, then `loaded` or the rejection, unless a later wait has begun. */
  wait(loading: Promise<unknown>): Promise<void>;
  /** The SDK's user and values as they are now, as JSON. */
  contents(): string;
  /** The `contents` that were last published, while the state is `loaded`. */
  confirmed(): string | false | undefined;
}
