import type { ExperimentOptions } from '../../../rules/src';
import type { Backend } from './backend';
import type { Hook, Logger } from './hooks';
import type { ContextInput } from './register';
import type { RequestOptions } from './request';
import type { Snapshot } from './snapshot';
import type { FlagStorage, StickyStore } from './stores';

/** Options of `createClient`. One given as `undefined` means its default. */
export interface ClientOptions {
  /** Where flags come from. May be left out when a snapshot is all that the client needs. */
  backend?: Backend | undefined;
  /** With `false` nothing opens until `start()`, or until a binding mounts in a browser. Default: `true`. */
  autoStart?: boolean | undefined;
  /**
   * The user's attributes, copied when set. A promise or `'pending'` keeps the client `initializing`. Default: an
   * anonymous visitor, `{ id: anonymousId }`.
   */
  context?: ContextInput;
  /** @internal Where the anonymous id is kept, and who the user is when no context is given and after a logout. `'pending'` counts as none here. */
  visitor?: { storage?: FlagStorage; context?: (visitor: { anonymousId: string }) => ContextInput };
  /** @internal For a server's client, which has no user: a remote backend is asked for `forContext` readers only. */
  servesRequestsOnly?: boolean;
  /** @internal Asked before each write to `storage` or the sticky store. Another tab may have withdrawn consent. */
  mayStore?: () => boolean;
  /** Holds cached flags and sticky assignments; `false` stores nothing. Default: localStorage where usable. */
  storage?: FlagStorage | boolean | undefined;
  /** `true` keeps assignments in `storage`; or a store of your own. Default: `false`. */
  stickyBuckets?: boolean | StickyStore | undefined;
  /** A snapshot from `dehydrate()`, served until the backend answers. */
  bootstrap?: Snapshot | undefined;
  /** The longest wait for flags in milliseconds, at start and after a context change. Default: 3000. */
  timeout?: number | undefined;
  experiments?: ExperimentOptions | undefined;
  /**
   * `false` ignores `window.__TEST_FEATURES__` and every other override from outside the app's code. A function,
   * such as `cookieOverrides`, also gives each `forContext` reader the overrides of its request. Default: `true`.
   */
  overrides?: boolean | ((request: RequestOptions) => unknown) | undefined;
  hooks?: readonly Hook[] | undefined;
  /** Hears of outages, and of listeners and hooks that throw. Default: `console`. */
  logger?: Logger | undefined;
}
