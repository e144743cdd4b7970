import type { FlagKey } from 'halyard-flags';
import type { PageFlags } from 'halyard-flags/server';
import type { ReactNode } from 'react';

/** Carries the request's address from the middleware to Server Components, which have no other way to it. */
export const URL_HEADER = 'x-halyard-url';

/** With this header the middleware answers with the visitor's `PageFlags` in place of the page, and sends it back. */
export const VISITOR_HEADER = 'x-halyard-visitor';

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
}

/** Props of the component that `createProvider` returns. */
export interface ProviderProps {
  /** `forPage()` of the request's flags. Default: the browser asks the middleware, unless it knows its user already. */
  flags?: PageFlags | PromiseLike<PageFlags>;
  /** @internal Makes this the browser's half of a gate, and no provider. */
  gate?: ShownGate;
  children?: ReactNode;
}
