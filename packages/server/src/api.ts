import type { Context, FlagClient, FlagKey, FlagReader } from 'halyard-flags';
import type { CommonOptions, PageFlags } from './page';
import type { Purpose } from './purpose';
import type { ResponseHeaders } from './respond';

/** A user's attributes, or a promise of them. `null` and `undefined` mean the anonymous visitor. */
export type UserInput = Context | null | undefined | PromiseLike<Context | null | undefined>;

/** Says who a request's user is. The anonymous id is stored only if this reads it, or names nobody. */
export type ContextOf = (visitor: { request: Request; anonymousId: string }) => UserInput;

/** Which override links a server honours. */
export interface LinkOptions {
  /** Honours links signed with this secret, of at least 16 characters. Default: none, so no signed link works. */
  secret?: string | undefined;
  /** `true` honours the panel's links too. Anyone can make those, so use it for previews only. Default: `false`. */
  unsigned?: boolean | undefined;
}

/** Options of `createFlagServer`. */
export interface FlagServerOptions extends Omit<CommonOptions, 'consent'> {
  /** The attributes of a request's user. `forPage` sends them to the browser. Default: `{ id: anonymousId }`. */
  context?: ContextOf | undefined;
  /**
   * Whether the visitor allows cookies and other storage; only `true` is consent. Without it nothing is stored, and
   * what was stored is deleted. Default: everybody consents.
   */
  consent?: ((request: Request) => boolean) | undefined;
  /** Default: no override link works. */
  links?: LinkOptions | undefined;
  /**
   * For an adapter that knows the browser's options: `other`, for no backend or another one, requires `keys`, and
   * `same` lets `answerVisitor` do without.
   */
  browserBackend?: 'same' | 'other' | undefined;
}

/** One request's reader, with what its response must carry. */
export interface RequestFlags extends FlagReader {
  /** Reading it stores it. A prerendered page has none. */
  readonly anonymousId: string | undefined;
  /** The values of the `Set-Cookie` headers to send, as of now: the newest for each cookie. */
  setCookies(): string[];
  /** Puts those cookies into a response's headers, and makes it private. */
  applyTo(headers: ResponseHeaders): void;
  /** What the browser needs to hydrate. Default: the server's `keys`. */
  forPage(keys?: readonly FlagKey[]): PageFlags;
}

/** Who a request is from, as middleware hands it on. */
export interface Visit {
  readonly anonymousId: string;
  /** The `Cookie` header to hand on, in which the app behind finds the same id. */
  readonly cookies: string;
  /** The values of the `Set-Cookie` headers to send, as of now: the newest for each cookie. */
  setCookies(): string[];
}

/**
 * What an adapter hands over beside the request. `context`, `consent`, `url` and `purpose` count in the first call
 * that needs them.
 */
export interface ExchangeOptions {
  /** The response's headers. They get each cookie as it is written, and `private` once they depend on the visitor. */
  responseHeaders?: ResponseHeaders | undefined;
  /** An object that belongs to this one request, where a framework hands out several copies of its `Request`. */
  scope?: object | undefined;
  /** Takes the place of the server's `context`. */
  context?: UserInput | ContextOf;
  /** Takes the place of the server's `consent`. */
  consent?: FlagServerOptions['consent'];
  /** The page's absolute address, where the request's own is that of its data. */
  url?: string | undefined;
  /** Says that the request is a prefetch or a crawler's, where a framework has removed the headers that tell. */
  purpose?: Purpose | undefined;
}

/** Options of `prerender`. */
export interface PrerenderOptions {
  /** The page's address, for URL targeting. */
  url?: string | undefined;
  /** Attributes that hold for all its visitors, such as a locale. Default: none. */
  context?: Context | undefined;
}

/** What `createFlagServer` returns. */
export interface FlagServer {
  /** The request's flags, once they are there or `timeout` has passed. One request always gets the same reader. */
  forRequest(request: Request, options?: ExchangeOptions): Promise<RequestFlags>;
  /** `forRequest` without the wait. Await the reader's `ready()` before reading. */
  open(request: Request, options?: ExchangeOptions): RequestFlags;
  /** Flags for a page that is built ahead: no user, no experiment, and nothing left open. */
  prerender(options?: PrerenderOptions): Promise<RequestFlags>;
  /** @internal `prerender` without the wait. */
  openPrerender(options?: PrerenderOptions): RequestFlags;
  /** A response to send in place of the page, if any: the redirect that takes a link's token out of the address. */
  intercept(request: Request, options?: ExchangeOptions): Response | undefined;
  /**
   * The answer to the extra request that a static page makes to identify its visitor. Other requests get none. Anybody
   * can ask, so it needs `keys`, here or as the server's option, or `browserBackend: 'same'`.
   */
  answerVisitor(
    request: Request,
    options?: ExchangeOptions & { keys?: readonly FlagKey[] | undefined },
  ): Promise<Response> | undefined;
  /**
   * For middleware: the `Cookie` header to hand on, in which the page finds the same id. It loads no flags, and stores
   * a new visitor's id if `context` uses it. The response becomes private only if it gets a cookie, so a page that
   * shows what its own requests bring calls `forRequest` too.
   */
  forward(request: Request, options?: ExchangeOptions): Promise<string>;
  /** Writes what this request's response must carry so far into headers that exist only now. */
  applyTo(request: Request, headers: ResponseHeaders, options?: Pick<ExchangeOptions, 'scope'>): void;
  /** The anonymous id and the cookies alone. It loads no flags. */
  identify(request: Request, options?: ExchangeOptions): Visit;
  /** Runs a handler. If that asks for flags, or still may, its response gets the cookies and becomes `private`. */
  handle(request: Request, handler: (request: Request) => Response | PromiseLike<Response>): Promise<Response>;
  /** `handle`, as React Router's middleware. */
  middleware(args: { request: Request; url?: URL | undefined }, next: () => PromiseLike<Response>): Promise<Response>;
  /** The long-lived client. It starts with the first request. */
  readonly client: FlagClient;
  /** Closes that client. A later request opens another. */
  close(): Promise<void>;
}
