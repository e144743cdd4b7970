import type { FlagKey } from 'halyard-flags';
import type { PageFlags } from 'halyard-flags/server';
import type { ReactNode } from 'react';

/** Carries the request's address from the middleware to Server Components, which have no other way to it. */
export const URL_HEADER = 'x-halyard-url';

/** @internal The middleware's answer to the extra request that a static page makes to identify its visitor. */
export interface VisitorAnswer extends PageFlags {
  /** Whether the app has no `context`, so that nobody can sign in or out. */
  alwaysAnonymous?: boolean;
}

/** @internal What a server-side gate has rendered. */
export interface ShownGate {
  flag: FlagKey;
  /** The gate's `value` prop. */
  wanted: unknown;
  /** The flag's value, and whether that showed the children. */
  value: unknown;
  passed: boolean;
  /** Whether the children were made from the value. */
  takesValue: boolean;
  /** Whether the value was the flag's own: no fallback and no override. */
  counts: boolean;
  /** Whether the page is rendered anew when the flag changes. */
  live: boolean;
  /** Where a user goes whom the flag refuses. */
  redirect?: string | undefined;
}

/** Props of the component that `createProvider` returns. */
export interface ProviderProps {
  /** `forPage()` of the request's flags. Default: the browser asks the middleware who the visitor is. */
  flags?: PageFlags | PromiseLike<PageFlags> | undefined;
  /** @internal Makes this the browser's half of a gate, and no provider. */
  gate?: ShownGate;
  /** @internal Makes this tell the server whether the browser has a backend, and render nothing. */
  backendCheck?: number;
  children?: ReactNode;
}

/** Whether the app is built with `output: 'export'`, and so has no server. Next.js writes the value into its bundles. */
export const isStaticExport = () => process.env.__NEXT_CONFIG_OUTPUT === 'export';
