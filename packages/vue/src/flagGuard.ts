import { fallbackUnlike, passes, startAhead, type FlagKey, type FlagReader, type Flags } from 'halyard-flags';

/** Options of `flagGuard`. `To` is the router's type for the route being entered. */
export interface FlagGuardOptions<K extends FlagKey = FlagKey, Redirect = string, To = unknown> {
  /** The value that lets the navigation pass; objects compare by content. Default: any truthy value. */
  value?: Flags[K];
  /** Where to go instead, or a function of the refused route that says so. Default: the navigation is cancelled. */
  redirect?: Redirect | ((to: To) => Redirect);
  /** Also waits, up to `timeout`, for the backend to confirm cached flags or a new context. Default: `false`. */
  fresh?: boolean;
}

/** A Vue Router navigation guard that waits for the flags, then lets the user pass while the flag is on. */
export function flagGuard<K extends FlagKey, const Redirect extends string | object = never, To = unknown>(
  client: FlagReader,
  key: K,
  { value, redirect, fresh }: FlagGuardOptions<K, Redirect, To> = {},
): (to: To) => Promise<boolean | Redirect> {
  const fallback = fallbackUnlike(value);
  return async (to) => {
    // An app may mount only after its first navigation, and a client with `autoStart: false` waits for the mounting.
    if (fresh || client.status === 'initializing') startAhead(client);
    await client.ready({ fresh });
    const passed = passes(client.peek(key as FlagKey, fallback), { value });
    // The browser runs the guard again for a page that the server lets pass, and fires the exposure then.
    if (globalThis.window || !passed) client.getFeature(key as FlagKey, fallback);
    return passed || ((typeof redirect === 'function' ? (redirect as (to: To) => Redirect)(to) : redirect) ?? false);
  };
}
