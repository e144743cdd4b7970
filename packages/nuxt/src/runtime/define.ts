import type { Context } from 'halyard-flags';
import type { PageClientOptions } from 'halyard-flags/browser';
import type { FlagServerOptions } from 'halyard-flags/server';
import type { H3Event } from 'h3';
import type { RuntimeConfig } from 'nuxt/schema';

/** What `flags.config.ts` gives to both the server and the browser. */
export type FlagsOptions = Omit<PageClientOptions, 'name'>;

type User = Context | null | undefined;

/** What `server/flags.config.ts` lays over that on the server. */
export interface ServerFlagsOptions extends Omit<FlagServerOptions, 'name' | 'context' | 'consent' | 'browserBackend'> {
  /**
   * The attributes of a request's user, or `null` for the anonymous visitor. They reach the browser. Default:
   * `{ id: anonymousId }`.
   */
  context?: ((visitor: { event: H3Event; anonymousId: string }) => User | PromiseLike<User>) | undefined;
  /** Whether the visitor allows cookies and other storage; only `true` is consent. Default: everybody consents. */
  consent?: ((request: Request, event: H3Event) => boolean) | undefined;
}

/** Options, or a function that makes them from the runtime config. */
export type Definition<Options> = Options | ((config: RuntimeConfig) => Options);

/** Types the default export of `flags.config.ts`. */
export const defineFlags = (definition: Definition<FlagsOptions>): Definition<FlagsOptions> => definition;

/** Types the default export of `server/flags.config.ts`. */
export const defineServerFlags = (definition: Definition<ServerFlagsOptions>): Definition<ServerFlagsOptions> =>
  definition;

/** @internal The options that a file's default export stands for. */
export function optionsOf<Options>(definition: unknown, config: RuntimeConfig): Options {
  const options: unknown =
    typeof definition === 'function' ? (definition as (config: unknown) => unknown)(config) : definition;
  if (options && typeof options === 'object' && !('then' in options)) return options as Options;
  throw new TypeError('The default export of `flags.config` must be options, or a function that returns them at once.');
}
