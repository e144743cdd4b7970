import type { ClientOptions, Context, CookieOptions, FlagClient, Snapshot, StickyStore } from 'halyard-flags';
import type { Link } from './links/token';

/** What a page takes from the server to the browser, as plain JSON. Pass it on whole. */
export interface PageFlags {
  /** The user. A prerendered page has none. */
  context?: Context;
  bootstrap: Snapshot;
  /** The override link that is active for this visitor. */
  link?: Link;
}

/** The options that server and browser have in common, so that one object can configure both. */
export interface CommonOptions extends Pick<ClientOptions, 'backend' | 'timeout' | 'overrides' | 'hooks' | 'logger'> {
  /** As the client's option, except that `forceByQuery` is off by default. */
  experiments?: ClientOptions['experiments'];
  /** Attributes of the cookies for the anonymous id, sticky assignments and override links. */
  cookies?: CookieOptions;
  /** `false`, or a store of your own. Default: `true`, which keeps assignments in cookies. */
  stickyBuckets?: boolean | StickyStore;
  /** Runs once for each client, to add listeners. A function that it returns runs when the client closes. */
  setup?: (client: FlagClient) => unknown;
  /** Tells several of these apart. Definitions that give the same name share one client. */
  name?: string;
}
