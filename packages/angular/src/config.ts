import type { Context, FlagReader } from 'halyard-flags';

/** What `provideFlags` and `FlagsModule.forRoot` take. Each factory runs once per app, and may call `inject`. */
export interface FlagsConfig {
  /** The client, or on a server the reader of one request. */
  client: FlagReader | (() => FlagReader);
  /** Further clients, which reads choose by `domain`. A domain that is not listed uses `client`. Default: none. */
  domains?: Readonly<Record<string, FlagReader | (() => FlagReader)>>;
  /**
   * The user's attributes, for `client` and every domain. On a server they go to a reader for this request, never to
   * the client itself; a reader that you pass keeps its own. Default: each client's own context.
   */
  context?: Context | PromiseLike<Context> | (() => Context | PromiseLike<Context>);
}
