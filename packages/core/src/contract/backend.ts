import type { ExperimentOptions, FlagSet } from '../../../rules/src';
import type { TrackEvent } from './events';
import type { Hook } from './hooks';
import type { RequestOptions } from './request';
import type { FlagStorage } from './stores';

export type Attributes = Readonly<Record<string, unknown>>;

/** A source of flags. One backend may serve several clients. */
export interface Backend {
  /** Called once as a client is created. It may publish what it has at hand, but opens nothing before `start`. */
  connect(host: BackendHost): Connection;
}

/** The client, as its backend sees it. */
export interface BackendHost {
  /**
   * Hands over flags, and ends an outage. Publishing the same object again only confirms it.
   *
   * - `context`: the object from `setContext` that the flags were evaluated for. If the user has changed since, the
   *   client ignores them.
   * - `cached`: the flags are not confirmed, so the client is `stale` and an outage goes on.
   */
  publish(flags: FlagSet, options?: { context?: Attributes | undefined; cached?: boolean | undefined }): void;
  /**
   * Reports an outage, which lasts until the next `publish`; the client logs it once and keeps the last flags.
   * A client with nothing to serve waits on until its timeout, unless `final` says that no quick retry can help.
   */
  fail(error: Error, final?: boolean): void;
  /** Changes the user as the client's `setContext` does, after the app has done so on a vendor's own SDK. It does nothing while the app's context is a pending promise. */
  setContext?(context: Attributes, options?: { reset?: boolean | undefined }): void;
  /** The client's storage, which never throws, or `undefined` while there is none. Ask anew for each use. */
  storage(): FlagStorage | undefined;
  /**
   * Whether this, the current context, is that of the visitor that a client has when the app names nobody. Its `id` is
   * then the browser's anonymous id, which a service must not take for a signed-in user's.
   */
  isDefaultVisitor?(context: Attributes): boolean;
  /**
   * Adds a listener that runs when a different person comes: the first, on a sign-in, for another user and on `reset`. It returns
   * `true` if the rules that were published came with the last one's credentials, and the client then waits for the
   * next `publish`. The listener itself must not publish. A `passive` one never returns `true`, so React need not
   * wait for it before it renders a new user.
   */
  onUserChange?(listener: () => boolean | void, options?: { passive?: boolean | undefined }): void;
  /** The client's `timeout`. */
  readonly timeout: number;
  /** The client's `experiments`. */
  readonly experiments: ExperimentOptions;
}

/** One client's use of a backend. */
export interface Connection {
  /** Begins loading and following changes. It may be called again after `stop`. */
  start?(): void;
  /** Releases every request, stream, timer and listener. */
  stop?(): void;
  /** Follows the last `stop`. */
  close?(): void | Promise<void>;
  /** Loads now, and settles after publishing or failing. */
  refresh?(): void | Promise<void>;
  /**
   * Called when `ready()` or `forContext` asks for flags. If they are too old to serve, it loads them and gives a promise
   * that resolves within the client's timeout, after publishing or failing. Otherwise it gives `undefined`.
   */
  refreshIfStale?(): Promise<void> | undefined;
  /**
   * For backends whose flags hold for one context only. Called with the first context before `start`, then with each
   * different one and on `reset`, also while stopped. The client drops the earlier flags and waits for a `publish` with this object.
   */
  setContext?(context: Attributes): void;
  /** For such backends on a server: one request's flags, whether started or not, leaving the connection as it is. */
  load?(context: Attributes, request: RequestOptions): Promise<FlagSet>;
  /** @internal In place of `load`, where some flags need no request: only the requests go through the breaker. */
  readonly loadThrough?:
    | ((
        context: Attributes,
        request: RequestOptions,
        breaker: <T>(ask: () => Promise<T>) => Promise<T>,
      ) => Promise<FlagSet>)
    | undefined;
  /** Receives the client's `track` calls. What it throws or rejects with is logged. */
  track?(event: TrackEvent): unknown;
  /** Run around reads, inside the app's own hooks. */
  readonly hooks?: readonly Hook[] | undefined;
  /** What hooks get as `providerMetadata.name`. Default: `halyard`. */
  readonly name?: string | undefined;
}
