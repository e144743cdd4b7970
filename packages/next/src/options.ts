import type { Context } from 'halyard-flags';
import type { FlagServerOptions } from 'halyard-flags/server';
import type { NextRequest } from 'next/server.js';
import type { ComponentType } from 'react';
import type { ProviderProps } from './wire';

type User = Context | null | undefined;

/** Options of `createFlags`. */
export interface NextFlagsOptions extends Omit<FlagServerOptions, 'context' | 'consent' | 'browserBackend'> {
  /**
   * The attributes of a request's user, or `null` for the anonymous visitor. They reach the browser. Default:
   * `{ id: anonymousId }`.
   */
  context?: ((visitor: { request: NextRequest; anonymousId: string }) => User | PromiseLike<User>) | undefined;
  /** Whether the visitor allows cookies and other storage; only `true` is consent. Default: everybody consents. */
  consent?: ((request: NextRequest) => boolean) | undefined;
  /** What `createProvider` returned. Without it, nothing is sent to the browser, and there are no components. */
  Provider?: ComponentType<ProviderProps> | undefined;
}

/** Makes a function that logs each message once, for faults that every request would repeat. */
export function createComplaints({ logger = console }: NextFlagsOptions) {
  const made = new Set<string>();
  return (message: string) => {
    if (!made.has(message)) logger.error('[halyard]', message);
    made.add(message);
  };
}
