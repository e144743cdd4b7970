import { isSignal, makeStateKey, type Signal } from '@angular/core';
import type { ContextInput } from 'halyard-flags';
import type { PageClientOptions, PageFlags } from 'halyard-flags/browser';
import type { FlagServerOptions } from 'halyard-flags/server';
import { isObservable, type Observable } from 'rxjs';

/** A user who may change while the page is open. */
export type LiveContext = Signal<ContextInput> | Observable<ContextInput>;

/** Options of `provideSsrFlags`. */
export interface SsrFlagsOptions extends Omit<PageClientOptions, 'context'>, Pick<FlagServerOptions, 'links'> {
  /**
   * The user: a signal or an observable, or a function that gives one, attributes or a promise, and may call `inject`.
   * A request takes the first known value. The browser follows a signal or an observable, and takes other values only
   * where the page names no user. Default: `{ id: anonymousId }`.
   */
  context?: LiveContext | ((visitor: { anonymousId: string }) => ContextInput | LiveContext) | undefined;
}

/** What the page says beside its snapshot, which `provideFlags` carries. */
export const PAGE = /* @__PURE__ */ makeStateKey<Omit<PageFlags, 'bootstrap'>>('halyard:page');

export const isLive = (value: unknown): value is LiveContext => isSignal(value) || isObservable(value);

/** What the `context` option gives for a visitor. */
export const contextFor = ({ context }: SsrFlagsOptions, visitor: { anonymousId: string }) =>
  isLive(context) ? context : context?.(visitor);
