import type { FlagSet } from '../../../rules/src';
import type { FetchOptions, HttpRequest, Reply, ResolvedHeaders, Scope, ServerEvent } from '../../../transport/src';

export type Attributes = Readonly<Record<string, unknown>>;

/** Options of every backend that uses HTTP. */
export interface HttpOptions extends FetchOptions {
  /** Milliseconds between requests while no stream is open; `0` turns polling off. Default: the backend's. */
  pollInterval?: number | undefined;
  /**
   * Milliseconds for which flags cost no request, also those in the cache. Older ones are refreshed when `ready()` or
   * `forContext` asks for them. With it, polling and the stream are off unless their options are given. Default: none.
   */
  staleTime?: number | undefined;
  /**
   * Milliseconds after which a hidden page stops polling and leaves its stream, until it is shown again. `Infinity`
   * never rests. Default: 30000, and for an OFREP stream its own `inactivityDelaySec`.
   */
  restAfter?: number | undefined;
}

/** Options of the backends whose servers may offer a stream. */
export interface StreamOptions extends HttpOptions {
  /** Follows the server's stream of changes, where it offers one. Default: `true`, unless there is a `staleTime`. */
  streaming?: boolean | undefined;
  /** Milliseconds of silence after which the stream is reopened. Keep it above the heartbeat. Default: 45000. */
  streamTimeout?: number | undefined;
}

/** Flags as the server wrote them. */
export interface Body {
  text: string;
  /** A reply's `Content-Type`, which is `null` if the server gave none. A push lacks this field. */
  type?: string | null;
  /** When it was stored, if it comes from the cache. */
  time?: number;
}

/**
 * What prompted a request.
 *
 * - `now`: a start, a refresh, another context or user, or the network's return. It alone replaces a request under way.
 * - `poll`: the interval, a retry, or a reader that has found the flags too old.
 * - `catch-up`: a stream has opened.
 * - `event`: a stream has announced a change.
 * - `awake`: the page is back in use.
 */
export type Reason = 'now' | 'poll' | 'catch-up' | 'event' | 'awake';

export type Send = (request: HttpRequest) => Promise<Reply>;

/** A stream that is followed until it ends. */
export interface Stream extends Pick<Scope, 'end' | 'ended'> {
  /** `false` while it fails, and `undefined` until it has been heard of and after its end. */
  live?: boolean;
}

/** What a stream may do with the loader that it serves. */
export interface Feed {
  /** Ends when the client stops, and when its streams have headers that the app no longer gives. */
  scope: Scope;
  /** Asks the server. */
  load(reason: Reason): unknown;
  /** Tells that the page has been hidden for long: nothing is polled or followed until it is back. */
  rest(): void;
  /** Tells that a stream is alive, and with which of the app's headers, if any, it was opened. */
  hear(headers: ResolvedHeaders): void;
  /** Applies flags that a stream has delivered. It rejects if they are not valid, or came with outdated headers. */
  push(text: string): Promise<void>;
}

/** Sees each valid reply while streams are possible, with what it returned last, and follows what the reply offers. */
export type Listen = (reply: Reply, last: Stream | undefined, feed: Feed, reason: Reason) => Stream | undefined;

/** What an event means: new flags as text, `true` to ask the server again, or nothing. */
export type ReadEvent = (event: ServerEvent) => string | boolean;

/** What the protocols of local and remote evaluation have in common. */
export interface Protocol {
  /** Names the backend to hooks. */
  name: string;
  /** The server's address, which names it in errors and in the cache's key. */
  url: string;
  /** The default of the option, in milliseconds; `0` is no polling. */
  pollInterval: number;
  /** Text in the error of a 4xx reply that passes, and so is retried quickly. */
  passing?: string;
  /** For protocols with streams. */
  listen?: Listen;
}

/**
 * Sees flags that are about to be served, and says whether they are older than those that the client has. It may ask
 * the server again through `feed`.
 */
export type IsOutdated = (flags: FlagSet, body: Body, feed: Feed) => boolean;

/** A server that gives everyone the same rules. */
export interface LocalProtocol extends Protocol {
  /** Throws or rejects unless the body is valid; with `finalError` if no quick retry can help. */
  parse(body: Body): FlagSet | Promise<FlagSet>;
  /** Called anew for other headers, whose flags have another history. */
  createIsOutdated?(): IsOutdated;
}

/** What a request is for: the client's own context for a `reason`, or a `forContext` reader with its request's `url`. */
export interface Occasion {
  reason?: Reason;
  url?: string;
}

/** A server that evaluates flags for one context. */
export interface RemoteProtocol extends Protocol {
  /** What decides the results beside `url`, `headers` and the context, such as a client key, for the cache's key. */
  scope?: unknown;
  request(context: Attributes, occasion: Occasion): HttpRequest;
  /** Throws unless the text, from the server or from `redact`, is valid. */
  parse(text: string, context: Attributes): FlagSet;
  /** A valid reply as it may be stored: with no attribute and no credential. Default: as it came. */
  redact?(text: string): string;
  /** For servers that answer 304: sends a request in the light of the last valid reply for its context. */
  revalidate?(send: Send, request: HttpRequest, known?: Reply): Promise<Reply>;
}
