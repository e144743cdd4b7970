import type { Context, FlagClient, FlagKey, FlagReader } from 'halyard-flags';
import type { CommonOptions, PageFlags } from './page';
import type { ResponseHeaders } from './respond';

/** Says who a request's user is. */
export type ContextOf = (visitor: { request: Request; anonymousId: string }) => Context | PromiseLike<Context>;

/** Which override links a server honours. */
export interface LinkOptions {
  /** Honours links signed with this secret, of at least 16 characters. Default: none, so no signed link works. */
  secret?: string;
  /** Honours the panel's links too. Anyone can make those, so use it for previews only. Default: `false`. */
  unsigned?: boolean;
}

/** Options of `createFlagServer`. */
export interface FlagServerOptions extends CommonOptions {
  /** The attributes of a request's user. `forPage` sends them to the browser. Default: `{ id: anonymousId }`. */
  context?: ContextOf;
  /** Default: no override link works. */
  links?: LinkOptions;
}

/** One request's reader, with what its response must carry. */
export interface RequestFlags extends FlagReader {
  /** A prerendered page has none. */
  readonly anonymousId: string | undefined;
  /** The values of the `Set-Cookie` headers to send, as of now: the newest for each cookie. */
  setCookies(): string[];
  /** What the browser needs to hydrate. Default: every flag. */
  forPage(keys?: readonly FlagKey[]): PageFlags;
}

/** Who a request is from, as middleware hands it on. */
export interface Visit {
  readonly anonymousId: string;
  /** The request's `Cookie` header as it will be after the response. */
  readonly cookies: string;
  /** The values of the `Set-Cookie` headers to send, as of now: the newest for each cookie. */
  setCookies(): string[];
}

export interface ScopeOptions {
  /** An object that belongs to this one request, where a framework hands out several copies of its `Request`. */
  scope?: object;
}

export interface ForRequestOptions extends ScopeOptions {
  /** Takes the place of the server's `context`, if this is the request's first call. */
  context?: Context | PromiseLike<Context> | ContextOf;
  /** @internal Gets each cookie as it is written, and `private`, where a framework has no `Response` to hand. */
  responseHeaders?: ResponseHeaders;
  /** @internal Gets each `Set-Cookie` header once, where a framework can only add cookies. The first call's counts. */
  sendCookies?: (headers: string[]) => void;
}

export interface PrerenderOptions {
  /** The page's address, for URL targeting. */
  url?: string;
  /** Attributes that hold for all its visitors, such as a locale. Default: none. */
  context?: Context;
}

/** What `createFlagServer` returns. */
export interface FlagServer {
  /** The request's flags, once they are there or `timeout` has passed. One request always gets the same reader. */
  forRequest(request: Request, options?: ForRequestOptions): Promise<RequestFlags>;
  /** Flags for a page that is built ahead: no user, no experiment, and nothing left open. */
  prerender(options?: PrerenderOptions): Promise<RequestFlags>;
  /** @internal `forRequest` without the wait. */
  open(request: Request, options?: ForRequestOptions): RequestFlags;
  /** @internal `prerender` without the wait. */
  openPrerender(options?: PrerenderOptions): RequestFlags;
  /** The anonymous id and the cookies alone. It loads no flags. */
  identify(request: Request, options?: ScopeOptions): Visit;
  /** Runs a handler. If that asked for flags, its response gets the cookies and becomes `private`. */
  handle(request: Request, handler: (request: Request) => Response | PromiseLike<Response>): Promise<Response>;
  /** `handle`, as React Router's middleware. */
  middleware(args: { request: Request; url?: URL }, next: () => PromiseLike<Response>): Promise<Response>;
  /** The long-lived client. It starts with the first request. */
  readonly client: FlagClient;
  /** Closes that client. A later request opens another. */
  close(): Promise<void>;
}
