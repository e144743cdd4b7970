import type { Signal } from '@angular/core';
import type { ContextInput, FlagReader } from 'halyard-flags';
import type { Observable } from 'rxjs';

/** A client, or a factory of one, which may be async. */
export type ClientSource = FlagReader | (() => FlagReader | PromiseLike<FlagReader>);

/** Who the user is, now or over time. An observable that has not emitted means `'pending'`. */
export type ContextSource = ContextInput | Signal<ContextInput> | Observable<ContextInput>;

/**
 * What `provideFlags` and `FlagsModule.forRoot` take. Each factory runs once per app, after the app's initializers, and
 * may call `inject`.
 */
export interface FlagsConfig {
  /** The client, or on a server the reader of one request. */
  client: ClientSource;
  /** Further clients, which reads choose by `domain`. A domain that is not listed uses `client`. Default: none. */
  domains?: Readonly<Record<string, ClientSource>> | undefined;
  /**
   * The user, for `client` and every domain: their attributes, `'pending'` or a promise while they are not known, and
   * `null` for an anonymous visitor, which after a user is a logout. On a server, the first known value goes to a
   * reader for this request; a reader that you pass keeps its own. Default: each client's own context.
   */
  context?: ContextSource | (() => ContextSource);
}
