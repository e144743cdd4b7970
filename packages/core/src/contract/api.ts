import type { Exposure, TrackEvent } from './events';
import type { Feature } from './feature';
import type { Context, ContextInput, Fallback, FlagKey, Flags, FlagValue } from './register';
import type { RequestOptions } from './request';
import type { Snapshot } from './snapshot';
import type { Status } from './status';
import type { FlagStorage } from './stores';

/** What the listeners of each event receive. */
export interface ClientEvents {
  status: Status;
  /** The keys whose results changed. */
  change: FlagKey[];
  exposure: Exposure;
  track: TrackEvent;
  error: Error;
}

/** One user's flags: a client, or the reader of one request. No member throws, and no promise rejects. */
export interface FlagReader {
  /** The current attributes, frozen. */
  readonly context: Context;
  readonly status: Status;
  /** Why the flags are missing or stale, while they are. */
  readonly error: Error | undefined;
  /** Whether the flag's value is truthy. */
  isOn(key: FlagKey): boolean;
  /** Whether the flag's value is falsy or missing. */
  isOff(key: FlagKey): boolean;
  /** The flag's value; the fallback while it is loading, unknown, malformed, `null` or of another type. */
  getValue<K extends FlagKey, F extends Fallback<K>>(key: K, fallback: F): FlagValue<K, F>;
  /** The flag's value and why it has it. It is the same object until the result changes. */
  getFeature<K extends FlagKey, F extends Fallback<K> = null>(key: K, fallback?: F): Feature<FlagValue<K, F>>;
  /** `getFeature` with no exposure, sticky write or hook. */
  peek<K extends FlagKey, F extends Fallback<K> = null>(key: K, fallback?: F): Feature<FlagValue<K, F>>;
  /** The known flags. */
  keys(): FlagKey[];
  /** Calls back with what `peek` gives whenever the flag's result changes. Returns the undo. */
  subscribe<K extends FlagKey>(key: K, listener: (feature: Feature<FlagValue<K>>) => void): () => void;
  /** Listens to an event, and returns the undo. Exposures that had no listener go to the next one. */
  on<E extends keyof ClientEvents>(event: E, listener: (payload: ClientEvents[E]) => void): () => void;
  /**
   * Resolves once there are flags to serve, or the wait has ended. With `fresh` it also waits, up to `timeout`, for the backend to
   * confirm cached flags or a new context. A request's reader never changes after this has resolved.
   */
  ready(options?: { fresh?: boolean | undefined }): Promise<Status>;
  /** Reports something that the user did, to `track` listeners and the backend. */
  track(name: string, details?: Readonly<Record<string, unknown>>): void;
  /** A JSON snapshot of this user's results, for `bootstrap`; it holds no rules. Default: every flag. */
  dehydrate(keys?: readonly FlagKey[]): Snapshot;
  /** @internal A function, so that Vue never wraps the engine in a proxy. */
  internals(): unknown;
}

/** What `createClient` returns. */
export interface FlagClient extends FlagReader {
  /**
   * Replaces the attributes, and resolves when their flags are there or the wait has ended; the last call wins.
   * Another user's values go at once, and `null` logs out. `reset` drops them also where the context does not show that
   * the user has changed.
   */
  setContext(context: ContextInput, options?: { reset?: boolean | undefined }): Promise<Status>;
  /** `setContext` with these attributes merged into the current ones. */
  updateContext(part: Partial<Context>): Promise<Status>;
  /** Forces a value, above any backend. It fires no exposure and writes no sticky assignment. */
  override<K extends FlagKey>(key: K, value: Flags[K] | null): void;
  /** Ends these overrides. Default: all. */
  clearOverrides(keys?: readonly FlagKey[]): void;
  /** Changes `storage`, for instance on consent; `false` stops writes to a sticky store too. Assignments made meanwhile are then saved. */
  setStorage(storage: FlagStorage | boolean): void;
  /** For servers: a cheap reader for one request, with nothing to close. Its exposures reach this client's listeners. */
  forContext(context: Context | PromiseLike<Context>, request?: RequestOptions): FlagReader;
  /** Asks the backend for its flags now. */
  refresh(): Promise<void>;
  /** Begins loading, after `autoStart: false` or `stop()`. */
  start(): void;
  /** Releases the network and timers until `start()`. Reads keep their values. */
  stop(): void;
  /** Stops for good and drops every listener. Reads keep their values. */
  close(): Promise<void>;
}
