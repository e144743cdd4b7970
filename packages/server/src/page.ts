import type { ClientOptions, Context, CookieOptions, FlagClient, FlagKey, Snapshot, StickyStore } from 'halyard-flags';
import type { Link } from './links/token';

/** What a page takes from the server to the browser, as plain JSON. Pass it on whole. */
export interface PageFlags {
  /** The user. A prerendered page has none. */
  context?: Context;
  bootstrap: Snapshot;
  /** The override link that is active for this visitor. */
  link?: Link;
  /** The visitor's anonymous id, if the server has used it. */
  anonymousId?: string;
  /** Whether anything may be stored. A prerendered page cannot know. It is absent if the site does not ask. */
  consent?: boolean | 'pending';
  /** Whether the app has chosen, with `keys: 'all'`, to give the page every flag. */
  allKeys?: true;
}

/** What `consent` gets in a browser as well as on a server, where it is the whole `Request`. */
export type ConsentRequest = Pick<Request, 'url' | 'headers'>;

/** The options that server and browser have in common, so that one object can configure both. */
export interface CommonOptions extends Pick<
  ClientOptions,
  'backend' | 'timeout' | 'overrides' | 'hooks' | 'logger' | 'experiments'
> {
  /** Attributes of the cookies for the anonymous id, sticky assignments and override links. */
  cookies?: CookieOptions | undefined;
  /** `true` keeps assignments in cookies; or a store of your own. Default: `false`. */
  stickyBuckets?: boolean | StickyStore | undefined;
  /**
   * Whether the visitor allows cookies and other storage; only `true` is consent. Without it nothing is stored, and
   * what was stored is deleted. In a browser it gets the page's address and cookies. Default: everybody consents.
   */
  consent?: ((request: ConsentRequest) => boolean) | undefined;
  /**
   * The flags whose values a page gets. Required where the browser has no backend, or another than the server.
   * Default: every flag, which a browser with the server's backend could fetch anyway.
   */
  keys?: readonly FlagKey[] | 'all' | undefined;
  /** Runs once for each client, to add listeners. A function that it returns runs when the client closes. */
  setup?: ((client: FlagClient) => unknown) | undefined;
  /** Definitions that give the same name share one client. Default: none, so each has its own. */
  name?: string | undefined;
}

/** A static page sends this header to ask who its visitor is, and the answer has it too. */
export const VISITOR_HEADER = 'x-halyard-visitor';
