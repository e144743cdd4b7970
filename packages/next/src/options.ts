import type { Context, FlagKey } from 'halyard-flags';
import type { FlagServerOptions } from 'halyard-flags/server';
import type { NextRequest } from 'next/server.js';
import type { ComponentType } from 'react';
import type { ProviderProps } from './wire';

/** Options of `createFlags`. */
export interface NextFlagsOptions extends Omit<FlagServerOptions, 'context'> {
  /** The attributes of a request's user. They reach the browser. Default: `{ id: anonymousId }`. */
  context?: (visitor: { request: NextRequest; anonymousId: string }) => Context | PromiseLike<Context>;
  /** What `createProvider` returned. Without it, nothing is sent to the browser, and there are no components. */
  Provider?: ComponentType<ProviderProps>;
  /** The flags whose results are sent to the browser. Default: all. */
  keys?: readonly FlagKey[];
}

/** Makes a function that logs each message once, for faults that every request would repeat. */
export function createComplaints({ logger = console }: NextFlagsOptions) {
  const made = new Set<string>();
  return (message: string) => {
    if (!made.has(message)) logger.error('[halyard]', message);
    made.add(message);
  };
}
