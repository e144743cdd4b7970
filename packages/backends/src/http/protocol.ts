import type { FlagSet } from '../../../rules/src';
import type { FetchOptions, HttpRequest, PageChange, Reply, Scope, ServerEvent } from '../../../transport/src';

export type Attributes = Readonly<Record<string, unknown>>;

/** Options of every backend that uses HTTP. */
export interface HttpOptions extends FetchOptions {
  /** Milliseconds between requests while no stream is open; `0` turns polling off. Default: the backend's. */
  pollInterval?: number;
}

/** Options of the backends whose servers may offer a stream. */
export interface StreamOptions extends HttpOptions {
  /** Follows the server's stream of changes, where it offers one. Default: `true`. */
  streaming?: boolean;
  /** Milliseconds of silence after which the stream is reopened. Keep it above the heartbeat. Default: 45000. */
  streamTimeout?: number;
}

/** Flags as the server wrote them. */
export interface Body {
  text: string;
  /** The `Content-Type`, if the server gave one. */
  type?: string | null;
}

/** What prompted a request. `now` and `online` replace one that is under way; the others wait for it. */
export type Reason = 'now' | 'poll' | 'catch-up' | PageChange | ServerEvent;

/** Follows a stream, unless it is followed already. The scope ends when the page leaves the stream, or the reverse. */
export type Follow = (url: string, options: FetchOptions) => Scope;

/** What the protocols of local and remote evaluation have in common. */
export interface Protocol {
  /** The default of the option, in milliseconds; `0` is no polling. */
  pollInterval: number;
  /** Sees each valid reply while streams are possible, and follows those that it offers. */
  listen?(reply: Reply, follow: Follow, reason: Reason): void;
  /** What an event means: new flags as text, `true` to ask the server again, or nothing. */
  event?(event: ServerEvent): string | boolean;
}

/** A server that gives everyone the same rules. */
export interface LocalProtocol extends Protocol {
  request: HttpRequest;
  /** Throws or rejects unless the body is valid; with `finalError` if no quick retry can help. */
  parse(body: Body): FlagSet | Promise<FlagSet>;
}

/** A server that evaluates flags for one context. */
export interface RemoteProtocol extends Protocol {
  /** Names the server in errors. With the context and the `headers` option, it keys the cache. */
  url: string;
  /** Whatever else decides the results, such as a client key, for the cache's key. */
  scope?: unknown;
  /** `event` is the one that prompted the request; `url` is that of a `forContext` reader's request. */
  request(context: Attributes, occasion: { event?: ServerEvent; url?: string }): HttpRequest;
  /** Throws unless the text, from the server or from `redact`, is valid. */
  parse(text: string, context: Attributes): FlagSet;
  /** A valid reply as it may be stored: with no attribute and no credential. Default: as it came. */
  redact?(text: string): string;
  /** Sends the last reply's `ETag` as `If-None-Match`. */
  etag?: boolean;
}
